// Tightest first: `!`, `*`, `&`, `|`, `;`, `+`. A branch or a body ends at the next `;` or `+`.
#include <unordered_set>

#include "core/algebra/guarded_string_algebra.h"
#include "core/base/nesting.h"
#include "core/syntax/kat.h"
#include "core/syntax/kat/tree.h"
#include "core/syntax/word_scanner.h"

namespace upto::kat {
namespace {

using Kind = Tree::Kind;

constexpr std::size_t deepest_nesting = 10'000;

// Blanks out what follows `#` or `//` on a line, so that every other place stays where it was.
std::string without_comments(std::string_view original) {
  std::string text(original);
  bool quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '"') {
      quoted = !quoted;
    } else if (quoted) {
      at += text[at] == '\\' ? 1 : 0;
    } else if (text[at] == '#' || original.substr(at, 2) == "//") {
      for (; at < text.size() && text[at] != '\n' && text[at] != '\r'; ++at) {
        text[at] = ' ';
      }
    }
  }
  return text;
}

class Parser {
 public:
  // With no `tests`, a name that stands where only a test can is taken for one.
  Parser(std::string_view text, const std::vector<std::string>* tests, Budget& budget)
      : text_(without_comments(text)), scanner_(text_, budget), infers_tests_(tests == nullptr) {
    if (tests != nullptr) {
      declared_.insert(tests->begin(), tests->end());
    }
  }

  Tree parse(bool is_condition) {
    tree_.root = sum();
    if (!scanner_.at_end()) {
      reject_continuation("the end of the term");
    }
    if (is_condition) {
      require_condition(0, "be a condition");
    }
    return std::move(tree_);
  }

 private:
  struct Mention {
    std::uint32_t action;
    std::size_t offset;
  };

  std::uint32_t add(Kind kind, std::vector<std::uint32_t> operands, std::uint32_t name = 0) {
    if (operands.size() == 1 && (kind == Kind::sum || kind == Kind::sequence)) {
      return operands.front();
    }
    tree_.nodes.push_back({kind, name, std::move(operands)});
    return static_cast<std::uint32_t>(tree_.nodes.size() - 1);
  }

  bool take_keyword(std::string_view keyword) {
    return scanner_.word() == keyword && scanner_.take(keyword);
  }

  bool take_any(std::initializer_list<std::string_view> signs) {
    return std::ranges::any_of(signs, [&](std::string_view sign) { return scanner_.take(sign); });
  }

  [[noreturn]] void reject_continuation(const std::string& closer) const {
    scanner_.expected("';', '+', '*' or " + closer);
  }

  // No action may have been mentioned since there were `mark` mentions.
  void require_condition(std::size_t mark, std::string_view use) {
    for (std::size_t at = mark; at < mentions_.size(); ++at) {
      const std::string name(tree_.actions[mentions_[at].action]);
      if (!infers_tests_) {
        scanner_.fail("'" + name + "' is an action, since it is not among the tests, and an " +
                          "action cannot " + std::string(use),
                      mentions_[at].offset);
      }
      tree_.tests.intern(name);
    }
    mentions_.resize(mark);
  }

  std::uint32_t sum() {
    std::vector<std::uint32_t> operands;
    do {
      operands.push_back(sequence());
    } while (scanner_.take("+"));
    return add(Kind::sum, std::move(operands));
  }

  // As in most languages, the last statement of a block may have a `;` too.
  std::uint32_t sequence() {
    std::vector<std::uint32_t> operands = {disjunction()};
    while (take_any({";", "·"}) && !scanner_.at_end() && !scanner_.sees("}") &&
           !scanner_.sees(")")) {
      operands.push_back(disjunction());
    }
    return add(Kind::sequence, std::move(operands));
  }

  std::uint32_t connective(Kind kind, std::uint32_t (Parser::*operand)(),
                           std::initializer_list<std::string_view> signs, std::string_view use) {
    const std::size_t mark = mentions_.size();
    std::vector<std::uint32_t> operands = {(this->*operand)()};
    while (take_any(signs)) {
      operands.push_back((this->*operand)());
      require_condition(mark, use);
    }
    return add(kind, std::move(operands));
  }

  std::uint32_t disjunction() {
    return connective(Kind::sum, &Parser::conjunction, {"||", "|", "∨"},
                      "be part of a condition; a choice of programs is written with '+'");
  }

  std::uint32_t conjunction() {
    return connective(Kind::sequence, &Parser::iteration, {"&&", "&", "∧"},
                      "be part of a condition; a sequence is written with ';'");
  }

  std::uint32_t iteration() {
    std::uint32_t term = negation();
    while (scanner_.take("*")) {
      term = tree_.nodes[term].kind == Kind::star ? term : add(Kind::star, {term});
    }
    return term;
  }

  // Every level of nesting passes through here.
  std::uint32_t negation() {
    return nesting_.descend(text_, scanner_.offset(), [&] { return negation_or_primary(); });
  }

  std::uint32_t negation_or_primary() {
    if (!take_any({"!", "~", "¬"})) {
      return primary();
    }
    const std::size_t mark = mentions_.size();
    const std::uint32_t operand = negation();
    require_condition(mark, "be negated");
    return add(Kind::negation, {operand});
  }

  std::uint32_t condition_before(const std::string& keyword) {
    const std::size_t mark = mentions_.size();
    const std::uint32_t condition = sum();
    if (!take_keyword(keyword)) {
      scanner_.expected("'" + keyword + "'");
    }
    require_condition(mark, "be a condition");
    return condition;
  }

  // if b then p else q = b;p + !b;q
  std::uint32_t conditional() {
    const std::uint32_t condition = condition_before("then");
    const std::uint32_t taken = add(Kind::sequence, {condition, disjunction()});
    std::vector<std::uint32_t> otherwise = {add(Kind::negation, {condition})};
    if (take_keyword("else")) {
      otherwise.push_back(disjunction());
    }
    return add(Kind::sum, {taken, add(Kind::sequence, std::move(otherwise))});
  }

  // while b do p = (b;p)*;!b
  std::uint32_t loop() {
    const std::uint32_t condition = condition_before("do");
    const std::uint32_t rounds = add(Kind::star, {add(Kind::sequence, {condition, disjunction()})});
    return add(Kind::sequence, {rounds, add(Kind::negation, {condition})});
  }

  std::uint32_t group_until(const std::string& closer) {
    const std::uint32_t inner = sum();
    if (!scanner_.take(closer)) {
      reject_continuation("'" + closer + "'");
    }
    return inner;
  }

  std::uint32_t primary() {
    if (scanner_.take("(")) {
      return group_until(")");
    }
    if (scanner_.take("{")) {
      return scanner_.take("}") ? add(Kind::sequence, {}) : group_until("}");
    }
    if (take_keyword("if")) {
      return conditional();
    }
    if (take_keyword("while")) {
      return loop();
    }
    const std::string_view word = scanner_.word();
    if (word == "skip" || word == "fail" || constant_named(word).has_value()) {
      scanner_.take(word);
      return add(constant_named(word).value_or(word == "skip") ? Kind::sequence : Kind::sum, {});
    }
    if (word == "else") {
      scanner_.fail(
          "this 'else' has no 'if': a branch ends at the next ';' or '+', "
          "unless it is in braces",
          scanner_.offset());
    }
    return name();
  }

  std::uint32_t name() {
    const std::size_t offset = scanner_.offset();
    const std::string_view bare = scanner_.word();
    const std::optional<std::string> text =
        is_kat_keyword(bare) ? std::nullopt : scanner_.take_name();
    if (!text) {
      scanner_.expected("a test, an action, 'if', 'while', '!' or '('");
    }
    if (declared_.contains(*text)) {
      return add(Kind::test, {}, tree_.tests.intern(*text));
    }
    if (tree_.warnings.empty() && bare.find('.') != std::string_view::npos) {
      tree_.warnings.push_back("'" + *text + "' is one action; a sequence is written with ';'");
    }
    mentions_.push_back({tree_.actions.intern(*text), offset});
    return add(Kind::action, {}, mentions_.back().action);
  }

  std::string text_;
  WordScanner scanner_;
  bool infers_tests_;
  Nesting nesting_{"the term is", deepest_nesting};
  std::unordered_set<std::string_view> declared_;
  std::vector<Mention> mentions_;
  Tree tree_;
};

}  // namespace

Tree parse_tree(std::string_view text, const std::vector<std::string>& tests, Budget& budget) {
  return Parser(text, &tests, budget).parse(false);
}

}  // namespace upto::kat

std::vector<std::string> upto::kat_tests_in(std::string_view text, bool is_condition,
                                            Budget& budget) {
  return kat::Parser(text, nullptr, budget).parse(is_condition).tests.all();
}
