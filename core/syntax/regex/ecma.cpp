// JavaScript's RegExp. The flags u and v choose the strict grammar; without them, that of the
// standard's Annex B applies.
#include "core/syntax/regex/classes.h"
#include "core/syntax/regex/parser.h"

namespace upto::regex {
namespace {

constexpr char32_t first_astral = 0x10000;

RangeSet line_terminators() {
  return RangeSet({{'\n', '\n'}, {'\r', '\r'}, {0x2028, 0x2029}});
}

class EcmaParser final : public Parser {
 public:
  EcmaParser(std::string_view text, std::string_view flags, Budget& budget)
      : Parser(text, flags, budget),
        set_notation_(has_flag(flags, 'v')),
        strict_(set_notation_ || has_flag(flags, 'u')) {
    lookbehind_has_any_width_ = true;
    modes_.case_rule = strict_ ? unicode::CaseRule::folding : unicode::CaseRule::upper_unit;
    count_captures();
  }

 private:
  // What \1 and \k mean depends on the groups of the whole pattern.
  void count_captures() {
    bool in_class = false;
    while (!at_end()) {
      const char32_t character = next();
      if (character == '\\' && !at_end()) {
        next();
      } else if (character == '[' || character == ']') {
        in_class = character == '[';
      } else if (character == '(' && !in_class) {
        const bool named = sees("?<") && !is_among(peek(2), "=!");
        has_names_ |= named;
        captures_ += named || peek() != '?' ? 1 : 0;
      }
    }
    at_ = 0;
  }

  std::optional<Bounds> counter() override { return braces(false); }

  NodeId possessive(NodeId, Bounds, std::size_t) override {
    fail(at_ - 1,
         "expected something to repeat before +: JavaScript has no possessive quantifiers");
  }

  Atom atom() override {
    reject_quantifier();
    const std::size_t start = at_;
    switch (const char32_t character = next()) {
      case '(':
        return take('?') ? special_group(start) : Atom{group_body(start)};
      case '[':
        return {set_node(start, set_notation_ ? class_expression(start) : plain_class(start))};
      case '\\':
        return escape(start);
      case '.':
        return {set_node(start, complement(modes_.dot_all ? RangeSet() : line_terminators()))};
      case '^':
        return {modes_.multiline ? line_edge(Side::left, line_terminators()) : text_start, false};
      case '$':
        return {modes_.multiline ? line_edge(Side::right, line_terminators()) : text_end, false};
      default:
        if (strict_ && is_among(character, "]{}")) {
          fail(start, "expected a backslash before " + excerpt(start) + " under the flag u or v");
        }
        return {character_node(start, character)};
    }
  }

  [[noreturn]] void refuse_half_character(std::size_t start) const {
    refuse(start, "use of UTF-16 surrogates in", "add the flag u, and write whole characters");
  }

  NodeId character_node(std::size_t start, char32_t character) {
    if (!strict_ && (is_surrogate(character) || (character >= first_astral && quantifier()))) {
      refuse_half_character(start);
    }
    return literal(character);
  }

  // Without u and v, a set holds UTF-16 units. One with all surrogates matches each half of any
  // astral character.
  NodeId set_node(std::size_t start, const RangeSet& set) {
    if (strict_) {
      return node_of(set);
    }
    const RangeSet surrogates = RangeSet::between(0xD800, 0xDFFF);
    const RangeSet astral = RangeSet::between(first_astral, unicode::last_code_point);
    const RangeSet halves = set & surrogates;
    if (halves.empty()) {
      return node_of(set - astral);
    }
    if (halves != surrogates) {
      refuse_half_character(start);
    }
    if (!std::exchange(warned_of_halves_, true)) {
      warn(start,
           "takes a character above U+FFFF as one, where JavaScript without the flag u sees two");
    }
    return node_of(set | astral);
  }

  Atom special_group(std::size_t start) {
    const bool repeatable = !strict_ && peek() != '<';
    if (const std::optional<NodeId> node = try_lookaround(start)) {
      return {*node, repeatable};
    }
    if (take('<')) {
      group_name('>');
      return {group_body(start)};
    }
    Modes modes = modes_;
    read_flags(modes, true);
    if (take('-')) {
      read_flags(modes, false);
    }
    if (!take(':')) {
      fail(at_, "expected a kind of group, such as (?<name>, or flags of \"ims\" and then :");
    }
    return {group_body(start, modes)};
  }

  void read_flags(Modes& modes, bool on) {
    while (is_among(peek(), "ims")) {
      modes.set_common(next(), on);
    }
  }

  Atom escape(std::size_t start) {
    const char32_t letter = escaped(start);
    if (letter == 'b' || letter == 'B') {
      return {tree_.boundary(node_of(named_class("word")), letter == 'B'), false};
    }
    if (letter == 'k' && (strict_ || has_names_) && take('<')) {
      group_name('>');
      refuse(start, "back-reference");
    }
    if (is_digit(letter) && letter != '0') {
      --at_;
      if (number(10).value() <= captures_ || strict_) {
        refuse(start, "back-reference");
      }
      at_ = start + 2;
    }
    const Member member = shared_escape(start, letter, false);
    return {member.set ? set_node(start, closed(*member.set))
                       : character_node(start, member.character)};
  }

  // Ignoring case applies to named sets too.
  RangeSet closed(const RangeSet& set) {
    return modes_.caseless ? with_other_cases({set.ranges().begin(), set.ranges().end()}) : set;
  }

  RangeSet named_class(std::string_view name) {
    if (name == "space") {
      return unicode::property("gc=zs") | line_terminators() |
             RangeSet({{'\t', '\r'}, {0xFEFF, 0xFEFF}});
    }
    return closed(ascii_class(name).value());
  }

  Member shared_escape(std::size_t start, char32_t letter, bool in_class) {
    if (const std::string_view name = shorthand_name(letter); !name.empty()) {
      return {.set = as_shorthand(letter, named_class(name))};
    }
    if (strict_ && is_among(letter, "pP")) {
      const RangeSet set = property(start);
      return {.set = as_shorthand(letter, set_notation_ ? closed(set) : set)};
    }
    if (const std::optional<char32_t> character = character_escape(letter, in_class)) {
      return {*character};
    }
    const std::string_view escapable = !in_class       ? "^$\\.*+?()[]{}|/"
                                       : set_notation_ ? "^$\\.*+?()[]{}|/-&!#%,:;<=>@`~"
                                                       : "^$\\.*+?()[]{}|/-";
    if (strict_ ? !is_among(letter, escapable) : letter == 'k' && has_names_) {
      fail(start, "the escape " + excerpt(start) + " is incomplete, or has no meaning here");
    }
    if (letter == 'c') {
      --at_;
      return {'\\'};
    }
    if (is_letter(letter)) {
      warn(start, is_among(letter, "pPu") ? "is just that letter without the flag u"
                                          : "is just that letter in JavaScript");
    }
    return {letter};
  }

  std::optional<char32_t> character_escape(char32_t letter, bool in_class) {
    if (is_octal(letter) && (!strict_ || (letter == '0' && !is_digit(peek())))) {
      --at_;
      return number(8, 1, letter <= '3' ? 3 : 2);
    }
    switch (letter) {
      case 'b':
        return '\b';
      case 'v':
        return '\v';
      case 'c':
        if (is_letter(peek()) || (in_class && !strict_ && (is_digit(peek()) || peek() == '_'))) {
          return next() % 32;
        }
        return std::nullopt;
      case 'x':
        return number(16, 2, 2);
      case 'u':
        return unicode_escape(strict_ || !in_class);
      default:
        return control_escape(letter);
    }
  }

  std::optional<char32_t> unicode_escape(bool joins_surrogates) {
    if (strict_ && take('{')) {
      const std::optional<std::uint32_t> value = number(16);
      return value && *value <= unicode::last_code_point && take('}') ? value : std::nullopt;
    }
    const std::optional<std::uint32_t> unit = number(16, 4, 4);
    const std::size_t after = at_;
    if (joins_surrogates && unit && *unit >> 10 == 0xD800 >> 10 && take("\\u")) {
      const std::uint32_t low = number(16, 4, 4).value_or(0);
      if (low >> 10 == 0xDC00 >> 10) {
        return first_astral + ((*unit - 0xD800) << 10) + (low - 0xDC00);
      }
    }
    at_ = after;
    return unit;
  }

  RangeSet property(std::size_t start) {
    if (!take('{')) {
      fail(at_, "expected a property in braces, as in \\p{L} or \\p{Script=Greek}");
    }
    const std::string name = unicode::loose_name(until('}', start, "property"));
    const std::size_t equals = name.find('=');
    const std::optional<RangeSet> set =
        equals == std::string::npos
            ? keyed_property("", name)
            : keyed_property(name.substr(0, equals), name.substr(equals + 1));
    if (set) {
      return *set;
    }
    if (name.starts_with("rgiemoji") || name == "basicemoji" || name == "emojikeycapsequence") {
      refuse(start, "property of strings");
    }
    fail(start, "unknown property " + excerpt(start));
  }

  RangeSet plain_class(std::size_t start) {
    const bool negated = take('^');
    Members members = class_members(start, true);
    const RangeSet set = with_other_cases(std::move(members.written)) | closed(members.named);
    return negated ? complement(set) : set;
  }

  Member class_member() override {
    const std::size_t start = at_;
    const char32_t character = next();
    Member member =
        character == '\\' ? shared_escape(start, escaped(start), true) : Member{character};
    if (!strict_ && member.character >= first_astral) {
      refuse_half_character(start);
    }
    return member;
  }

  void range_of_set(std::size_t start) override {
    if (strict_) {
      Parser::range_of_set(start);
    }
  }

  // A class under the flag v: a union, or operands joined all by && or all by --.
  RangeSet class_expression(std::size_t start) {
    enter_nesting(start);
    const bool negated = take('^');
    RangeSet set = peek() == ']' ? RangeSet() : class_operand(start);
    const std::string_view operation = sees("&&") ? "&&" : (sees("--") ? "--" : "");
    while (!take(']')) {
      budget_.poll(set.ranges().size());
      if (!at_end() && !take(operation)) {
        fail(at_, "expected " + std::string(operation) + " or ]: other operations need brackets");
      }
      const RangeSet operand = class_operand(start);
      set = operation.empty() ? set | operand : (operation == "&&" ? set & operand : set - operand);
    }
    leave_nesting();
    return negated ? complement(set) : set;
  }

  RangeSet class_operand(std::size_t class_start) {
    budget_.poll();
    const std::size_t start = at_;
    if (take('[')) {
      return class_expression(start);
    }
    if (take("\\q{")) {
      return quoted_characters(start);
    }
    const Member low = operand_member(class_start);
    if (sees("--") || !take('-')) {
      return closed(low.set ? *low.set : RangeSet::of(low.character));
    }
    const Member high = operand_member(class_start);
    if (low.set || high.set || low.character > high.character) {
      fail(start, "expected two characters, the lower one first, in the range " + excerpt(start));
    }
    return closed(RangeSet::between(low.character, high.character));
  }

  Member operand_member(std::size_t class_start) {
    if (at_end()) {
      fail(class_start, "expected ] to close this class");
    }
    if (is_among(peek(), "()[]{}/-|") ||
        (peek() == peek(1) && is_among(peek(), "&!#$%*+,.:;<=>?@^`~"))) {
      fail(at_, "expected a backslash before this character under the flag v");
    }
    return class_member();
  }

  RangeSet quoted_characters(std::size_t start) {
    std::vector<Range> ranges;
    do {
      const bool empty = is_among(peek(), "|}");
      const Member member = empty ? Member() : operand_member(start);
      if (empty || member.set || !is_among(peek(), "|}")) {
        until('}', start, "list of strings");
        refuse(start, "class of strings", "write a group of alternatives");
      }
      ranges.push_back({member.character, member.character});
    } while (next() == '|');
    return with_other_cases(std::move(ranges));
  }

  bool set_notation_;
  bool strict_;
  bool has_names_ = false;
  bool warned_of_halves_ = false;
  std::size_t captures_ = 0;
};

}  // namespace

Pattern parse_ecma(std::string_view text, std::string_view flags, Budget& budget) {
  return EcmaParser(text, flags, budget).parse();
}

}  // namespace upto::regex
