// The module re of Python 3.11, on patterns of type str.
#include "core/syntax/regex/classes.h"
#include "core/syntax/regex/parser.h"

namespace upto::regex {
namespace {

void choose_python_classes(Modes& modes, bool unicode_classes) {
  modes.unicode_classes = unicode_classes;
  modes.case_rule = unicode_classes ? unicode::CaseRule::python : unicode::CaseRule::ascii;
}

class PythonParser final : public Parser {
 public:
  PythonParser(std::string_view text, std::string_view flags, Budget& budget)
      : Parser(text, flags, budget) {
    choose_python_classes(modes_, !has_flag(flags, 'a'));
  }

 private:
  NodeId whole_pattern() override {
    do {
      skip_ignored();
    } while (global_flags());
    return Parser::whole_pattern();
  }

  bool global_flags() {
    const std::size_t start = at_;
    if (take("(?") && is_letter(peek())) {
      Modes modes = modes_;
      read_flags(modes, true);
      if (take(')')) {
        modes_ = modes;
        return true;
      }
    }
    at_ = start;
    return false;
  }

  void read_flags(Modes& modes, bool on) {
    while (is_among(peek(), on ? "aimsux" : "imsx")) {
      const char32_t flag = next();
      if (!modes.set_common(flag, on)) {
        choose_python_classes(modes, flag == 'u');
      }
    }
  }

  // A backslash hides the character after it, even in a comment.
  bool skip_comment(char32_t closer) {
    while (!at_end()) {
      const char32_t character = next();
      if (character == closer) {
        return true;
      }
      if (character == '\\') {
        escaped(at_ - 1);
      }
    }
    return false;
  }

  void skip_ignored() override {
    while (true) {
      const std::size_t start = at_;
      if (take("(?#")) {
        if (!skip_comment(')')) {
          fail(start, "expected ) to close this comment");
        }
      } else if (modes_.extended && take('#')) {
        skip_comment('\n');
      } else if (modes_.extended && is_among(peek(), " \t\n\v\f\r")) {
        next();
      } else {
        return;
      }
    }
  }

  std::optional<Bounds> counter() override { return braces(true); }

  NodeId possessive(NodeId body, Bounds bounds, std::size_t start) override {
    if (bounds.least > 1 && !tree_[body].one_way) {
      refuse(start, "possessive counter",
             "re does not backtrack between its rounds, though it is documented to; write (?>...)");
    }
    return Parser::possessive(body, bounds, start);
  }

  Atom atom() override {
    reject_quantifier();
    const std::size_t start = at_;
    switch (const char32_t character = next()) {
      case '(':
        return {take('?') ? special_group(start) : group_body(start)};
      case '[':
        return {node_of(bracketed_class(start))};
      case '\\':
        return escape(start);
      case '.':
        return {modes_.dot_all ? any_character : all_but_newline()};
      case '^':
        return {modes_.multiline ? line_edge(Side::left) : text_start, false};
      case '$':
        return {modes_.multiline ? line_edge(Side::right) : end_or_final_newline(), false};
      default:
        return {literal(character)};
    }
  }

  NodeId special_group(std::size_t start) {
    if (const std::optional<NodeId> node = try_lookaround(start)) {
      return *node;
    }
    if (take('>')) {
      return atomic(group_body(start), start);
    }
    if (take("P<")) {
      group_name('>');
      return group_body(start);
    }
    if (const bool conditional = take('('); conditional || take("P=")) {
      until(')', start, "group");
      refuse(start, conditional ? "conditional" : "back-reference");
    }
    Modes modes = modes_;
    read_flags(modes, true);
    if (take('-')) {
      read_flags(modes, false);
    }
    if (peek() == ')') {
      fail(start, "flags for the whole pattern belong at its start: write (?flags:...) here");
    }
    if (!take(':')) {
      fail(at_, "expected a kind of group, such as (?P<name>, or flags of \"aimsux\" and then :");
    }
    return group_body(start, modes);
  }

  Atom escape(std::size_t start) {
    const char32_t letter = escaped(start);
    if (letter == 'A' || letter == 'Z' || letter == 'z') {
      return {letter == 'A' ? text_start : text_end, false};
    }
    if (letter == 'b' || letter == 'B') {
      const NodeId boundary = tree_.boundary(node_of(named_class("word")), letter == 'B');
      return {letter == 'b' ? boundary : tree_.sequence({boundary, text_is_not_empty()}), false};
    }
    const bool octal = letter == '0' || (is_octal(letter) && is_octal(peek()) && is_octal(peek(1)));
    if (is_digit(letter) && !octal) {
      number(10, 0, 1);
      refuse(start, "back-reference");
    }
    return {node_of(shared_escape(start, letter))};
  }

  // Up to Python 3.13, \B does not match in the empty text.
  NodeId text_is_not_empty() {
    return tree_.choice(
        {tree_.look(Side::right, any_character), tree_.look(Side::left, any_character)});
  }

  RangeSet named_class(std::string_view name) const {
    if (!modes_.unicode_classes) {
      return ascii_class(name).value();
    }
    if (name == "space") {
      return unicode::property("whitespace") | RangeSet::between(0x1C, 0x1F);
    }
    return name == "digit" ? unicode::property("gc=nd") : unicode_word_characters();
  }

  Member shared_escape(std::size_t start, char32_t letter) {
    if (const std::string_view name = shorthand_name(letter); !name.empty()) {
      return {.set = as_shorthand(letter, named_class(name))};
    }
    if (const std::optional<char32_t> control = control_escape(letter)) {
      return {*control};
    }
    switch (letter) {
      case 'a':
        return {'\a'};
      case 'b':
        return {'\b'};
      case 'v':
        return {'\v'};
      case 'x':
        return {hexadecimal(start, 2)};
      case 'u':
        return {hexadecimal(start, 4)};
      case 'U':
        return {hexadecimal(start, 8)};
      default:
        return {other_escape(start, letter)};
    }
  }

  char32_t other_escape(std::size_t start, char32_t letter) {
    if (is_octal(letter)) {
      --at_;
      const std::uint32_t value = number(8, 1, 3).value();
      if (value > 0377) {
        fail(start, "the octal escape " + excerpt(start) + " exceeds \\377");
      }
      return value;
    }
    if (letter == 'N' && take('{')) {
      until('}', start, "name");
      refuse(start, "named character", "write \\uhhhh");
    }
    if (is_letter(letter) || is_digit(letter)) {
      fail(start, "the escape " + excerpt(start) + " has no meaning here");
    }
    return letter;
  }

  char32_t hexadecimal(std::size_t start, std::size_t digits) {
    const std::optional<std::uint32_t> value = number(16, digits, digits);
    if (!value) {
      fail(at_,
           "expected " + std::to_string(digits) + " hexadecimal digits after " + excerpt(start));
    }
    if (*value > unicode::last_code_point) {
      fail(start, excerpt(start) + " is no Unicode character");
    }
    return *value;
  }

  Member class_member() override {
    const std::size_t start = at_;
    const char32_t character = next();
    if (character == '[' && peek() == ':' && is_letter(peek(1))) {
      warn(start, "is a plain character: Python has no POSIX classes");
    }
    return character == '\\' ? shared_escape(start, escaped(start)) : Member{character};
  }
};

}  // namespace

Pattern parse_python(std::string_view text, std::string_view flags, Budget& budget) {
  return PythonParser(text, flags, budget).parse();
}

}  // namespace upto::regex
