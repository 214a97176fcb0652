// Extended regular expressions as GNU grep -E reads them, with the classes of the C locale.
#include "core/syntax/regex/classes.h"
#include "core/syntax/regex/parser.h"

namespace upto::regex {
namespace {

class PosixParser final : public Parser {
 public:
  PosixParser(std::string_view text, std::string_view flags, Budget& budget)
      : Parser(text, flags, budget) {}

 private:
  // Each line of the pattern is a pattern of its own.
  NodeId whole_pattern() override {
    const std::string_view whole = text_;
    std::vector<NodeId> lines;
    do {
      text_ = whole.substr(0, whole.find('\n', at_));
      lines.push_back(alternatives());
      text_ = whole;
    } while (take('\n'));
    return tree_.choice(lines);
  }

  bool ends_alternative() const override {
    return at_end() || peek() == '|' || (peek() == ')' && open_groups_ > 0);
  }

  std::optional<Bounds> counter() override {
    if (sees("{}")) {
      fail(at_, "expected a number in this counter");
    }
    return braces(true);
  }

  // There are no lazy or possessive quantifiers: a+? is (a+)?.
  NodeId quantified(Atom atom, std::size_t) override {
    NodeId node = atom.node;
    std::size_t previous = 0;
    for (std::size_t count = 0;; ++count) {
      budget_.poll();
      const std::size_t start = at_;
      const std::optional<Bounds> bounds = quantifier();
      if (!bounds) {
        return node;
      }
      if (count == deepest_nesting) {
        fail(start, "too many quantifiers in a row", ErrorKind::limit);
      }
      if (count == 1 && is_among(static_cast<char32_t>(text_[start]), "?+")) {
        warn(previous, "is two quantifiers: grep -E has no lazy or possessive ones");
      }
      previous = start;
      node = tree_.repeat(node, bounds->least, bounds->most);
    }
  }

  Atom atom() override {
    const std::size_t start = at_;
    if (quantifier()) {
      warn(start, "has nothing to repeat, and is ignored");
      return {empty_text};
    }
    switch (const char32_t character = next()) {
      case '(':
        return {group(start)};
      case '[':
        return {bracket(start)};
      case '\\':
        return {escape(start)};
      case '.':
        return {any_character};
      case '^':
        return {modes_.multiline ? line_edge(Side::left) : text_start};
      case '$':
        return {modes_.multiline ? line_edge(Side::right) : text_end};
      default:
        return {literal(character)};
    }
  }

  NodeId group(std::size_t start) {
    ++open_groups_;
    const NodeId body = group_body(start);
    --open_groups_;
    return body;
  }

  NodeId escape(std::size_t start) {
    const char32_t letter = escaped(start);
    if (is_among(letter, "sSwW")) {
      return node_of(as_shorthand(letter, ascii_class(shorthand_name(letter)).value()));
    }
    if (is_among(letter, "bB")) {
      return tree_.boundary(node_of(ascii_class("word").value()), letter == 'B');
    }
    if (is_among(letter, "<>")) {
      return word_edge(letter == '<' ? Side::left : Side::right, ascii_class("word").value());
    }
    if (is_among(letter, "`'")) {
      return letter == '`' ? text_start : text_end;
    }
    if (is_digit(letter) && letter != '0') {
      refuse(start, "back-reference");
    }
    if (is_letter(letter)) {
      warn(start, "is just that letter in grep -E");
    }
    return literal(letter);
  }

  NodeId bracket(std::size_t start) {
    const RangeSet set = bracketed_class(start);
    const std::string_view written = text_.substr(start, at_ - start);
    if (written.starts_with("[:") && written.ends_with(":]") && written.size() > 4 &&
        ascii_class(written.substr(2, written.size() - 4))) {
      fail(start, "a POSIX class belongs inside a class: write [" + excerpt(start) + "]");
    }
    return node_of(set);
  }

  // A backslash is an ordinary member.
  Member class_member() override {
    const std::size_t start = at_;
    const char32_t character = next();
    if (character != '[' || !is_among(peek(), ":.=")) {
      return {character};
    }
    const std::string closer{static_cast<char>(next()), ']'};
    const std::size_t end = text_.find(closer, at_);
    if (end == std::string_view::npos) {
      fail(start, "expected " + closer + " to close this name");
    }
    if (closer == ":]") {
      return {.set = named_class(start, end)};
    }
    const char32_t only = next();
    if (at_ != end) {
      fail(start, "expected exactly one character before " + closer);
    }
    take(closer);
    return {only};
  }

  RangeSet named_class(std::size_t start, std::size_t end) {
    const std::string_view name = text_.substr(at_, end - at_);
    at_ = end + 2;
    const bool either_case = modes_.caseless && (name == "upper" || name == "lower");
    const std::optional<RangeSet> set = ascii_class(either_case ? "alpha" : name);
    if (!set || name == "word" || name == "ascii") {
      fail(start, "unknown POSIX class " + excerpt(start));
    }
    return *set;
  }

  std::size_t open_groups_ = 0;
};

}  // namespace

Pattern parse_posix(std::string_view text, std::string_view flags, Budget& budget) {
  return PosixParser(text, flags, budget).parse();
}

}  // namespace upto::regex
