// Boolean formulas over propositions. Tightest first: `!`, `&`, `^`, `|`, `->`, `<->`.
#include <unordered_set>

#include "core/algebra/diagram_algebra.h"
#include "core/base/nesting.h"
#include "core/syntax/guards.h"
#include "core/syntax/word_scanner.h"

namespace upto {
namespace {

constexpr std::size_t deepest_brackets = 10'000;

class PropsGuardParser {
 public:
  using Meaning = std::function<Diagram(std::string name)>;

  PropsGuardParser(std::string_view text, Diagrams& diagrams, Meaning meaning)
      : text_(text),
        scanner_(text, diagrams.budget()),
        diagrams_(diagrams),
        meaning_(std::move(meaning)) {}

  Diagram parse() {
    const Diagram whole = equivalence();
    if (!scanner_.at_end()) {
      scanner_.expected("an operator or the end of the guard");
    }
    return whole;
  }

 private:
  using Level = Diagram (PropsGuardParser::*)();

  // A sign that starts another must come after it.
  std::vector<Diagram> chain(Level operand, std::initializer_list<std::string_view> signs) {
    std::vector<Diagram> operands;
    do {
      operands.push_back((this->*operand)());
    } while (std::ranges::any_of(signs, [&](auto sign) { return scanner_.take(sign); }));
    return operands;
  }

  // From the right, where the later variables are.
  template <typename Join>
  static Diagram fold(const std::vector<Diagram>& operands, Join&& join) {
    Diagram result = operands.back();
    for (std::size_t index = operands.size() - 1; index > 0; --index) {
      result = join(operands[index - 1], result);
    }
    return result;
  }

  Diagram equivalence() {
    return fold(chain(&PropsGuardParser::implication, {"<->", "<=>", "↔"}),
                [&](Diagram left, Diagram right) { return diagrams_.equate(left, right); });
  }

  Diagram implication() {
    return fold(chain(&PropsGuardParser::disjunction, {"->", "=>", "→"}),
                [&](Diagram left, Diagram right) {
                  return diagrams_.if_then_else(left, right, true_diagram);
                });
  }

  Diagram disjunction() {
    return diagrams_.disjoin(chain(&PropsGuardParser::parity, {"||", "|", "∨"}));
  }

  Diagram parity() {
    return fold(chain(&PropsGuardParser::conjunction, {"^"}), [&](Diagram left, Diagram right) {
      return diagrams_.if_then_else(left, diagrams_.negate(right), right);
    });
  }

  Diagram conjunction() {
    return diagrams_.conjoin(chain(&PropsGuardParser::negation, {"&&", "&", "∧"}));
  }

  Diagram negation() {
    bool negated = false;
    while (scanner_.take("!") || scanner_.take("~") || scanner_.take("¬")) {
      negated = !negated;
    }
    const Diagram operand = primary();
    return negated ? diagrams_.negate(operand) : operand;
  }

  Diagram primary() {
    if (scanner_.take("(")) {
      const Diagram inner =
          nesting_.descend(text_, scanner_.offset() - 1, [&] { return equivalence(); });
      if (!scanner_.take(")")) {
        scanner_.expected("an operator or ')'");
      }
      return inner;
    }
    // As .mata files write the constants.
    const bool escaped = scanner_.take("\\");
    if (const std::optional<bool> constant = constant_named(scanner_.word())) {
      scanner_.take(scanner_.word());
      return *constant ? true_diagram : false_diagram;
    }
    const std::size_t start = scanner_.offset();
    std::optional<std::string> name = escaped ? std::nullopt : scanner_.take_name();
    if (!name) {
      scanner_.expected(escaped ? "'true' or 'false'" : "a proposition, a constant, '!' or '('");
    }
    try {
      return meaning_(std::move(*name));
    } catch (const Error& error) {
      scanner_.fail(error.what(), start);
    }
  }

  std::string_view text_;
  WordScanner scanner_;
  Diagrams& diagrams_;
  Meaning meaning_;
  Nesting nesting_{"brackets are", deepest_brackets};
};

}  // namespace

void declare_props_guard(std::string_view guard, Alphabet& alphabet, Budget& budget) {
  std::vector<std::string> mentioned;
  Diagrams constants(budget);
  PropsGuardParser(guard, constants, [&](std::string name) {
    mentioned.push_back(std::move(name));
    return true_diagram;
  }).parse();

  std::unordered_set<std::string_view> missing(mentioned.begin(), mentioned.end());
  budget.poll(1 + alphabet.names.size() / 4);
  for (std::size_t index = 0; index < alphabet.names.size() && !missing.empty(); ++index) {
    missing.erase(alphabet.names[index]);
  }
  for (const std::string& name : mentioned) {
    if (missing.erase(name) > 0) {
      alphabet.names.push_back(name);
    }
  }
}

Guard read_props_guard(std::string_view guard, DiagramAlgebra& algebra) {
  const auto meaning = [&](const std::string& name) {
    return algebra.diagrams().literal(algebra.variable(name));
  };
  return algebra.atom(PropsGuardParser(guard, algebra.diagrams(), meaning).parse());
}

Guard read_props_guard(std::string_view guard, Builder& builder) {
  return read_props_guard(guard, builder.algebra_as<DiagramAlgebra>());
}

}  // namespace upto
