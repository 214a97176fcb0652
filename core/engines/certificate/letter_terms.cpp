// Constants are numbered, never named by users, so no name can clash or reach out of its place.
#include "core/engines/certificate/letter_terms.h"

#include "core/algebra/diagram_algebra.h"
#include "core/algebra/range_algebra.h"
#include "core/base/sexpr.h"
#include "core/engines/certificate.h"

namespace upto {
namespace {

// Solvers differ in what ends a comment, and in the bytes that they take in one.
std::string comment_text(std::string_view name) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string text;
  for (const unsigned char byte : name) {
    if (byte >= ' ' && byte <= '~' && byte != '\\') {
      text += static_cast<char>(byte);
    } else {
      text += {'\\', 'x', digits[byte / 16], digits[byte % 16]};
    }
  }
  return text;
}

// A code point, or the number of a symbol.
class NumberTerms final : public LetterTerms {
 public:
  NumberTerms(RangeAlgebra& algebra, const Alphabet& alphabet)
      : algebra_(algebra), alphabet_(alphabet) {}

  std::string_view logic() const override { return "QF_LIA"; }

  void declare(std::string& script) override {
    for (std::size_t number = 0; number < alphabet_.names.size(); ++number) {
      algebra_.budget().poll();
      script += "; " + std::to_string(number) + ": " + comment_text(alphabet_.names[number]) + "\n";
    }
    script += "(declare-const letter Int)\n";
    script += "(assert " + term_of(any_letter, script) + ")\n";
  }

  std::string term_of(Guard guard, std::string& /*script*/) override {
    const std::span<const Range> ranges = algebra_.ranges(guard);
    algebra_.budget().poll(1 + ranges.size());
    if (ranges.size() < 2) {
      return ranges.empty() ? "false" : term_of_range(ranges[0]);
    }
    std::string term = "(or";
    for (const Range range : ranges) {
      term += " " + term_of_range(range);
    }
    return term + ")";
  }

 private:
  static std::string term_of_range(Range range) {
    return "(<= " + std::to_string(range.first) + " letter " + std::to_string(range.last) + ")";
  }

  RangeAlgebra& algebra_;
  const Alphabet& alphabet_;
};

// A Boolean for each variable of the guards' decision diagrams.
class BitTerms final : public LetterTerms {
 public:
  BitTerms(DiagramAlgebra& algebra, const Alphabet& alphabet)
      : algebra_(algebra), diagrams_(algebra.diagrams()), alphabet_(alphabet) {}

  std::string_view logic() const override { return "QF_UF"; }

  void declare(std::string& script) override {
    FlatMap<std::string_view> names;
    for (const std::string& name : alphabet_.names) {
      algebra_.budget().poll();
      names.insert(algebra_.variable(name), name);
    }
    for (Variable variable = 0; variable < algebra_.variable_count(); ++variable) {
      const std::string_view* name = names.find(variable);
      script += "(declare-const " + bit(variable) + " Bool)";
      script += name != nullptr ? " ; " + comment_text(*name) + "\n" : "\n";
    }
  }

  std::string term_of(Guard guard, std::string& script) override {
    return term_of_diagram(diagram_of(guard), script);
  }

 private:
  static std::string bit(Variable variable) { return "p" + std::to_string(variable); }

  std::string term_of_diagram(Diagram diagram, std::string& script) {
    algebra_.budget().poll();
    if (diagrams_.is_leaf(diagram)) {
      return diagram == true_diagram ? "true" : "false";
    }
    const std::string condition = bit(diagrams_.variable(diagram));
    if (diagrams_.high(diagram) == true_diagram && diagrams_.low(diagram) == false_diagram) {
      return condition;
    }
    std::string name = "d" + std::to_string(diagram.id);
    if (defined_.try_insert(diagram.id, true)) {
      const std::string high = term_of_diagram(diagrams_.high(diagram), script);
      const std::string low = term_of_diagram(diagrams_.low(diagram), script);
      script +=
          "(define-fun " + name + " () Bool (ite " + condition + " " + high + " " + low + "))\n";
    }
    return name;
  }

  DiagramAlgebra& algebra_;
  Diagrams& diagrams_;
  const Alphabet& alphabet_;
  FlatMap<bool> defined_;
};

// The variables of an smt alphabet. Their own names are bound inside each guard only.
class TheoryTerms final : public LetterTerms {
 public:
  TheoryTerms(Algebra& algebra, const Alphabet& alphabet)
      : algebra_(algebra), alphabet_(alphabet) {}

  std::string_view logic() const override { return "ALL"; }

  void declare(std::string& script) override {
    for (std::size_t number = 0; number < alphabet_.names.size(); ++number) {
      const std::string constant = "v" + std::to_string(number);
      script += "(declare-const " + constant + " " + reprinted(alphabet_.sorts[number]) + ")\n";
      bindings_ += number == 0 ? "(" : " (";
      bindings_ += quote_symbol(alphabet_.names[number]) + " " + constant + ")";
    }
  }

  std::string term_of(Guard guard, std::string& /*script*/) override {
    return "(let (" + bindings_ + ") " + reprinted(algebra_.print_guard(guard).text) + ")";
  }

 private:
  // Exactly one s-expression, and no comment that could swallow what follows it.
  std::string reprinted(std::string_view text) const {
    SExprReader reader(text, algebra_.budget());
    return print_sexpr(reader.only("a term"), algebra_.budget());
  }

  Algebra& algebra_;
  const Alphabet& alphabet_;
  std::string bindings_;
};

}  // namespace

void require_certifiable(const Alphabet& alphabet) {
  using enum Alphabet::Kind;
  for (const Alphabet::Kind kind : {unspecified, unicode, symbols, props, smt, guarded_strings}) {
    if (alphabet.kind == kind) {
      return;
    }
  }
  throw Error(ErrorKind::unsupported, "there are no certificates over the alphabet '" +
                                          std::string(name_of(alphabet.kind)) + "'");
}

std::unique_ptr<LetterTerms> LetterTerms::of(Algebra& algebra, const Alphabet& alphabet) {
  require_certifiable(alphabet);
  if (auto* numbers = dynamic_cast<RangeAlgebra*>(&algebra)) {
    return std::make_unique<NumberTerms>(*numbers, alphabet);
  }
  if (auto* bits = dynamic_cast<DiagramAlgebra*>(&algebra)) {
    return std::make_unique<BitTerms>(*bits, alphabet);
  }
  return std::make_unique<TheoryTerms>(algebra, alphabet);
}

}  // namespace upto
