// Operator precedence parsing with explicit stacks, so that nesting costs no recursion.
#include <algorithm>
#include <limits>

#include "core/base/hash_index.h"
#include "core/syntax/ltlf/lexer.h"

namespace upto::ltlf {
namespace {

using Kind = Token::Kind;

constexpr std::size_t most_warnings = 10;

int precedence_of(Operator op) {
  switch (op) {
    case Operator::equivalence:
      return 1;
    case Operator::implication:
      return 2;
    case Operator::exclusive_or:
      return 3;
    case Operator::disjunction:
      return 4;
    case Operator::conjunction:
      return 5;
    default:
      return 6;
  }
}

bool is_until_or_kin(Operator op) {
  return op >= Operator::eventually && op <= Operator::strong_release;
}

// Operators of other tools, which would pass for names here.
std::string_view past_operator_named(std::string_view word) {
  constexpr std::pair<std::string_view, std::string_view> names[] = {
      {"Y", "yesterday"},    {"Z", "weak yesterday"}, {"WY", "weak yesterday"}, {"O", "once"},
      {"H", "historically"}, {"S", "since"},          {"T", "triggered"},       {"P", "previous"},
  };
  for (const auto& [spelling, meaning] : names) {
    if (spelling == word) {
      return meaning;
    }
  }
  return {};
}

bool is_lower_case(char character) {
  return character >= 'a' && character <= 'z';
}

// Such as `a` or `p12`.
bool is_short_name(std::string_view name) {
  return !name.empty() && is_lower_case(name[0]) &&
         name.find_first_not_of("0123456789_", 1) == std::string_view::npos;
}

class TreeParser {
 public:
  TreeParser(std::string_view text, LtlfSyntax syntax, bool has_terms, Budget& budget)
      : lexer_(text, syntax), syntax_(syntax), has_terms_(has_terms), budget_(budget) {
    tree_.text = text;
  }

  Tree parse() {
    for (Token token = read_operand(); token.kind != Kind::end; token = read_operand()) {
      const int precedence = precedence_of(token.op);
      const bool to_the_left = token.op == Operator::conjunction ||
                               token.op == Operator::disjunction ||
                               token.op == Operator::exclusive_or;
      reduce_above(to_the_left ? precedence - 1 : precedence);
      pending_.push_back(token);
    }
    reduce_above(0);
    if (!pending_.empty()) {
      lexer_.fail(pending_.back().extent.begin, "this '(' is never closed: expected ')'");
    }
    warn_of_glued_names();
    return std::move(tree_);
  }

 private:
  struct Operand {
    std::uint32_t node;
    Extent extent;  // with its brackets
  };

  Token advance() {
    budget_.poll();
    previous_ = current_;
    current_ = lexer_.next();
    return current_;
  }

  // Reads through an operand and its closing brackets; returns the binary operator or the end.
  Token read_operand() {
    while (advance().kind == Kind::unary || current_.kind == Kind::open) {
      pending_.push_back(current_);
    }
    add_leaf(current_);
    while (advance().kind == Kind::close) {
      reduce_above(0);
      if (pending_.empty()) {
        lexer_.fail(current_.extent.begin, "this ')' closes nothing");
      }
      operands_.back().extent = {pending_.back().extent.begin, current_.extent.end};
      pending_.pop_back();
    }
    if (current_.kind != Kind::binary && current_.kind != Kind::end) {
      fail_for_missing_operator();
    }
    return current_;
  }

  void add_leaf(const Token& token) {
    Node leaf{token.op};
    if (token.kind == Kind::name) {
      leaf.left = atom_number(token.extent);
    } else if (token.kind == Kind::term || token.kind == Kind::quoted_name) {
      if (token.kind == Kind::term && !has_terms_) {
        lexer_.fail(token.extent.begin, "an atom in braces needs an smt alphabet");
      }
      leaf.left = atom_number({token.extent.begin + 1, token.extent.end - 1});
    } else if (token.kind != Kind::constant) {
      lexer_.fail(token.extent.begin,
                  "expected a proposition, a unary operator or '(', but found " + describe(token));
    }
    leaf.first = static_cast<std::uint32_t>(tree_.nodes.size());
    leaf.extent = token.extent;
    push(leaf);
  }

  void push(const Node& node) {
    tree_.nodes.push_back(node);
    operands_.push_back({tree_.root(), node.extent});
  }

  Operand pop() {
    const Operand operand = operands_.back();
    operands_.pop_back();
    return operand;
  }

  // Applies the pending operators that bind tighter than `floor`, back to an open bracket.
  void reduce_above(int floor) {
    while (!pending_.empty() && pending_.back().kind != Kind::open &&
           (pending_.back().kind == Kind::unary || precedence_of(pending_.back().op) > floor)) {
      budget_.poll();
      const Token token = pending_.back();
      pending_.pop_back();
      const Operand right = pop();
      const Operand left = token.kind == Kind::unary ? right : pop();
      const bool is_next = token.op == Operator::next || token.op == Operator::weak_next;
      const bool inherits = tree_.nodes[left.node].has_until || tree_.nodes[right.node].has_until;
      push({token.op,
            is_until_or_kin(token.op) || (inherits && !is_next),
            left.node,
            right.node,
            tree_.nodes[left.node].first,
            {std::min(token.extent.begin, left.extent.begin), right.extent.end}});
    }
  }

  std::uint32_t find_atom(std::string_view name) const {
    return atom_index_.find(std::hash<std::string_view>()(name), [&](std::uint32_t known) {
      return tree_.text_of(tree_.atoms[known]) == name;
    });
  }

  std::uint32_t atom_number(Extent extent) {
    const std::string_view name = tree_.text_of(extent);
    std::uint32_t number = find_atom(name);
    if (number == HashIndex::absent) {
      number = static_cast<std::uint32_t>(tree_.atoms.size());
      tree_.atoms.push_back(extent);
      atom_index_.insert(std::hash<std::string_view>()(name), number);
    }
    return number;
  }

  std::string describe(const Token& token) const {
    return token.kind == Kind::end ? "the end of the formula" : quoted(tree_.text_of(token.extent));
  }

  void refuse_if_past(const Token& token) const {
    const std::string_view meaning = past_operator_named(tree_.text_of(token.extent));
    if (!meaning.empty()) {
      lexer_.fail(token.extent.begin,
                  "the past-time operator " + describe(token) + " (" + std::string(meaning) +
                      ") is not supported",
                  ErrorKind::unsupported);
    }
  }

  // Two operands in a row: one of them was probably meant as an operator.
  [[noreturn]] void fail_for_missing_operator() const {
    const std::string_view before = tree_.text_of(previous_.extent);
    if (before == "S" || before == "T" || before == "P") {
      refuse_if_past(current_);
    }
    refuse_if_past(previous_);
    refuse_if_past(current_);
    if (previous_.kind == Kind::name &&
        before.find_first_not_of("FGXYZOH") == std::string_view::npos) {
      lexer_.fail(previous_.extent.begin,
                  "unknown operator " + quoted(before) + ": put spaces between operators" +
                      (syntax_ == LtlfSyntax::plain ? ", or use the syntax spin or spot" : ""));
    }
    if (previous_.kind == Kind::name && current_.kind != Kind::name) {
      lexer_.fail(previous_.extent.begin, "unknown operator " + quoted(before) +
                                              ", or a binary operator is missing before " +
                                              describe(current_));
    }
    if (current_.kind == Kind::name) {
      lexer_.fail(current_.extent.begin, "unknown operator " + describe(current_) +
                                             ": expected a binary operator after " +
                                             describe(previous_));
    }
    lexer_.fail(current_.extent.begin,
                "expected a binary operator, but found " + describe(current_));
  }

  bool is_likely_operand(std::string_view name) const {
    return is_short_name(name) || find_atom(name) != HashIndex::absent;
  }

  // `GFa`, `Xp1` and `aUb` do; `Grant` and `FULL` do not, unless `rant` or `ULL` is a name too.
  bool looks_glued(std::string_view name) const {
    const std::size_t start = name.starts_with("wX") || name.starts_with("WX") ? 2 : 0;
    const std::size_t operators = name.find_first_not_of("FGXYZOH", start);
    if (operators == std::string_view::npos) {
      return name.size() > 1;
    }
    if (operators > 0) {
      return is_likely_operand(name.substr(operators)) ||
             (operators > 1 && is_lower_case(name[operators]));
    }
    const std::size_t infix = name.find_first_of("URWVS");
    return infix != std::string_view::npos && is_likely_operand(name.substr(0, infix)) &&
           is_likely_operand(name.substr(infix + 1));
  }

  void warn_of_glued_names() {
    for (const Extent atom : tree_.atoms) {
      budget_.poll();
      const std::string_view name = tree_.text_of(atom);
      const bool is_bare = !has_terms_ && (atom.begin == 0 || tree_.text[atom.begin - 1] != '"');
      if (is_bare && tree_.warnings.size() < most_warnings && looks_glued(name)) {
        tree_.warnings.push_back(quoted(name) +
                                 " is read as one proposition, but looks like glued operators: "
                                 "if it is, put spaces between them");
      }
    }
  }

  Lexer lexer_;
  LtlfSyntax syntax_;
  bool has_terms_;
  Budget& budget_;
  Tree tree_;
  HashIndex atom_index_;
  Token previous_;
  Token current_;
  std::vector<Token> pending_;
  std::vector<Operand> operands_;
};

}  // namespace

Tree parse_tree(std::string_view text, LtlfSyntax syntax, bool has_terms, Budget& budget) {
  if (text.size() > std::numeric_limits<std::int32_t>::max()) {
    throw Error(ErrorKind::limit, "a formula may have at most 2 GB");
  }
  return TreeParser(text, syntax, has_terms, budget).parse();
}

}  // namespace upto::ltlf
