// PCRE2 10.42 in UTF mode, as pcre2pattern(3) describes it.
#include "core/syntax/regex/classes.h"
#include "core/syntax/regex/parser.h"
#include "core/syntax/regex/pcre_classes.h"

namespace upto::regex {
namespace {

struct SpeltLookaround {
  std::string_view brief;
  std::string_view full;
  Side side;
  bool negated;
};

// Without back-references, it makes no difference whether a lookaround is atomic.
constexpr SpeltLookaround spelt_lookarounds[] = {
    {"pla:", "positive_lookahead:", Side::right, false},
    {"nla:", "negative_lookahead:", Side::right, true},
    {"plb:", "positive_lookbehind:", Side::left, false},
    {"nlb:", "negative_lookbehind:", Side::left, true},
    {"napla:", "non_atomic_positive_lookahead:", Side::right, false},
    {"naplb:", "non_atomic_positive_lookbehind:", Side::left, false},
};

class PcreParser final : public Parser {
 public:
  PcreParser(std::string_view text, std::string_view flags, Budget& budget)
      : Parser(text, flags, budget), dollar_is_end_(has_flag(flags, 'D')) {
    hyphen_after_set_joins_ = false;
    modes_.case_rule = unicode::CaseRule::folding;
    modes_.unicode_classes = has_flag(flags, 'u');
    modes_.no_capture = has_flag(flags, 'n');
    modes_.ungreedy = has_flag(flags, 'U');
    modes_.extended_classes = flags.find('x') != flags.rfind('x');
  }

 private:
  NodeId whole_pattern() override {
    while (sees("(*") && leading_option()) {
      budget_.poll();
    }
    return Parser::whole_pattern();
  }

  bool leading_option() {
    if (take("(*UCP)")) {
      modes_.unicode_classes = true;
    } else if (take("(*BSR_ANYCRLF)")) {
      only_ascii_breaks_ = true;
    } else if (take("(*BSR_UNICODE)")) {
      only_ascii_breaks_ = false;
    } else {
      return take("(*UTF)") || take("(*UTF8)") || take("(*LF)") || take("(*NO_JIT)") ||
             take("(*NO_AUTO_POSSESS)") || take("(*NO_START_OPT)") || take("(*NO_DOTSTAR_ANCHOR)");
    }
    return true;
  }

  bool skip_quote_mark() {
    if (take("\\E")) {
      quoting_ = false;
      return true;
    }
    if (!quoting_ && take("\\Q")) {
      quoting_ = true;
      return true;
    }
    return false;
  }

  bool skip_comment_or_space() {
    const std::size_t start = at_;
    if (take("(?#")) {
      until(')', start, "comment");
      return true;
    }
    if (!modes_.extended || at_end()) {
      return false;
    }
    const char32_t character = next();
    if (character == '#') {
      at_ = std::min(text_.find('\n', at_), text_.size());
    } else if (std::u32string_view(U" \t\n\v\f\r\x85\u200E\u200F\u2028\u2029").find(character) ==
               std::u32string_view::npos) {
      at_ = start;
    }
    return at_ != start;
  }

  void skip_ignored() override {
    while (skip_quote_mark() || (!quoting_ && skip_comment_or_space())) {
      budget_.poll();
    }
  }

  void skip_ignored_in_class() override {
    while (skip_quote_mark() ||
           (!quoting_ && modes_.extended_classes && (take(' ') || take('\t')))) {
      budget_.poll();
    }
  }

  NodeId quantified(Atom atom, std::size_t start) override {
    skip_ignored();
    const std::optional<Bounds> bounds = atom.repeatable ? quantifier() : std::nullopt;
    if (!bounds) {
      return atom.node;
    }
    skip_ignored();
    if (!quoting_ && take('+')) {
      return possessive(atom.node, *bounds, start);
    }
    const bool lazy = (!quoting_ && take('?')) != modes_.ungreedy;
    return tree_.repeat(atom.node, bounds->least, bounds->most, lazy);
  }

  std::optional<Bounds> counter() override { return braces(false); }

  Atom atom() override {
    if (quoting_) {
      return {literal(next())};
    }
    reject_quantifier();
    const std::size_t start = at_;
    switch (const char32_t character = next()) {
      case '(':
        return group(start);
      case '[':
        return {bracket(start)};
      case '\\':
        return escape(start);
      case '.':
        return {modes_.dot_all ? any_character : all_but_newline()};
      case '^':
        return {modes_.multiline ? line_start() : text_start, false};
      case '$':
        return {dollar(), false};
      case '{':
        warn_of_open_counter(start);
        return {literal(character)};
      default:
        return {literal(character)};
    }
  }

  void warn_of_open_counter(std::size_t start) {
    if (take(',') && number(10) && take('}')) {
      warn(start, "is plain text, as it is up to PCRE2 10.42: write {0,n} for a counter");
    }
    at_ = start + 1;
  }

  // No line starts after a final newline.
  NodeId line_start() {
    const NodeId after_newline = tree_.look(Side::left, tree_.character('\n'));
    const NodeId before_more = tree_.look(Side::right, any_character);
    return tree_.choice({text_start, tree_.sequence({after_newline, before_more})});
  }

  NodeId dollar() {
    if (modes_.multiline) {
      return line_edge(Side::right);
    }
    return dollar_is_end_ ? text_end : end_or_final_newline();
  }

  Atom group(std::size_t start) {
    if (take('?')) {
      return special_group(start);
    }
    if (peek() == '*' && (is_letter(peek(1)) || peek(1) == ':')) {
      next();
      return verb(start);
    }
    captures_ += modes_.no_capture ? 0 : 1;
    return {group_body(start)};
  }

  Atom special_group(std::size_t start) {
    if (take(':')) {
      return {group_body(start)};
    }
    if (const std::optional<NodeId> node = try_lookaround(start)) {
      return {*node};
    }
    if (take('>')) {
      return {atomic(group_body(start), start)};
    }
    if (take('|')) {
      resets_captures_ = true;
      return {group_body(start)};
    }
    if (sees("*") || sees("<*")) {
      const Side side = take('<') ? Side::left : Side::right;
      next();
      return {lookaround(start, side, false)};
    }
    if (const bool quoted = take('\''); quoted || take('<') || take("P<")) {
      group_name(quoted ? '\'' : '>');
      ++captures_;
      return {group_body(start)};
    }
    refuse_irregular_group(start);
    return flag_group(start);
  }

  void refuse_irregular_group(std::size_t start) {
    std::string_view construct;
    if (sees("P=")) {
      construct = "back-reference";
    } else if (sees("P>") || is_among(peek(), "R&") ||
               is_digit(peek(is_among(peek(), "+-") ? 1 : 0))) {
      construct = "recursion";
    } else if (sees("(")) {
      construct = "conditional";
    } else if (sees("C")) {
      construct = "callout";
    } else {
      return;
    }
    until(')', start, "group");
    refuse(start, construct);
  }

  Atom flag_group(std::size_t start) {
    Modes modes = modes_;
    const bool resets = take('^');
    if (resets) {
      modes = {.ungreedy = modes.ungreedy,
               .unicode_classes = modes.unicode_classes,
               .case_rule = modes.case_rule};
    }
    read_flags(modes, true);
    if (!resets && take('-')) {
      read_flags(modes, false);
    }
    if (take(':')) {
      return {group_body(start, modes)};
    }
    if (!take(')')) {
      fail(at_, "expected a kind of group, or flags of \"imnsxJU\" and then : or )");
    }
    modes_ = modes;
    return {empty_text, false};
  }

  void read_flags(Modes& modes, bool on) {
    bool doubled_x = false;
    while (is_among(peek(), "imnsxJU")) {
      const char32_t flag = next();
      modes.set_common(flag, on);
      if (flag == 'x') {
        doubled_x |= take('x');
        modes.extended_classes = on && doubled_x;
      } else if (flag == 'n') {
        modes.no_capture = on;
      } else if (flag == 'U') {
        modes.ungreedy = on;
      }
    }
  }

  Atom verb(std::size_t start) {
    for (const SpeltLookaround& entry : spelt_lookarounds) {
      if (take(entry.brief) || take(entry.full)) {
        return {lookaround(start, entry.side, entry.negated)};
      }
    }
    if (take("atomic:")) {
      return {atomic(group_body(start), start)};
    }
    if (take("F)") || take("FAIL)")) {
      return {no_text, false};
    }
    until(')', start, "verb");
    refuse(start, "verb");
  }

  Atom escape(std::size_t start) {
    switch (const char32_t letter = escaped(start)) {
      case 'A':
      case 'G':
        return {text_start, false};
      case 'z':
        return {text_end, false};
      case 'Z':
        return {end_or_final_newline(), false};
      case 'b':
      case 'B':
        return {tree_.boundary(node_of(word_characters()), letter == 'B'), false};
      case 'K':
        // It moves the reported start of a match, and no more.
        return {empty_text, false};
      case 'R':
        return {line_break()};
      case 'X':
        refuse(start, "grapheme cluster");
      case 'C':
        refuse(start, "single code unit");
      case 'g':
      case 'k':
        refuse_reference(start, letter);
      case 'N':
        return {sees("{U+") ? node_of(shared_escape(start, letter)) : not_newline(start)};
      default:
        if (is_digit(letter) && letter != '0') {
          refuse_numbered_reference(start);
        }
        return {node_of(shared_escape(start, letter))};
    }
  }

  NodeId not_newline(std::size_t start) {
    const std::size_t after = at_;
    if (peek() == '{' && !counter()) {
      until('}', start, "name");
      refuse(start, "named character", "write \\N{U+hhhh}");
    }
    at_ = after;
    return all_but_newline();
  }

  NodeId line_break() {
    const NodeId pair = tree_.sequence({tree_.character('\r'), tree_.character('\n')});
    const RangeSet single =
        only_ascii_breaks_ ? RangeSet({{'\n', '\n'}, {'\r', '\r'}}) : vertical_space();
    return atomic(tree_.choice({pair, node_of(single)}), at_);
  }

  [[noreturn]] void refuse_reference(std::size_t start, char32_t letter) {
    const bool is_call = letter == 'g' && is_among(peek(), "<'");
    if (is_among(peek(), "<'{")) {
      const char32_t opener = next();
      until(opener == '\'' ? '\'' : (opener == '<' ? '>' : '}'), start, "reference");
    } else {
      at_ += is_among(peek(), "+-") ? 1 : 0;
      if (letter == 'k' || !number(10)) {
        fail(start, "expected the name or number of a group after " + excerpt(start));
      }
    }
    refuse(start, is_call ? "recursion" : "back-reference");
  }

  // Returns if the digits after the backslash are a character in octal.
  void refuse_numbered_reference(std::size_t start) {
    at_ = start + 1;
    const bool may_be_octal = is_octal(peek());
    const std::uint32_t value = number(10).value();
    if (value < 10 || !may_be_octal || value <= captures_) {
      refuse(start, "back-reference",
             resets_captures_ && may_be_octal && value >= 10
                 ? "after (?| write \\o{...} for a character in octal"
                 : "");
    }
    at_ = start + 2;
  }

  // An escape that means the same inside and outside a class.
  Member shared_escape(std::size_t start, char32_t letter) {
    if (const std::string_view name = shorthand_name(letter); !name.empty()) {
      return {.set = as_shorthand(letter, pcre_class(name, modes_.unicode_classes).value())};
    }
    if (is_among(letter, "hHvV")) {
      return {.set = as_shorthand(letter,
                                  is_among(letter, "hH") ? horizontal_space() : vertical_space())};
    }
    if (is_among(letter, "pP")) {
      return {.set = as_shorthand(letter, property(start))};
    }
    return {character_escape(start, letter)};
  }

  char32_t character_escape(std::size_t start, char32_t letter) {
    if (const std::optional<char32_t> control = control_escape(letter)) {
      return *control;
    }
    if (is_octal(letter)) {
      --at_;
      return number(8, 1, 3).value();
    }
    if (!is_letter(letter)) {
      return letter;
    }
    if (letter == 'a' || letter == 'e') {
      return letter == 'a' ? 0x07 : 0x1B;
    }
    if (letter == 'c') {
      return control_character(start);
    }
    if (letter == 'x') {
      return take('{') ? braced_character(start, 16) : number(16, 0, 2).value();
    }
    if ((letter == 'o' && take('{')) || (letter == 'N' && take("{U+"))) {
      return braced_character(start, letter == 'o' ? 8 : 16);
    }
    fail(start, "the escape " + excerpt(start) + " has no meaning here" +
                    (letter == 'u' ? ": write \\x{hhhh}, or use the dialect python or ecma" : ""));
  }

  char32_t control_character(std::size_t start) {
    if (peek() < ' ' || peek() > '~') {
      fail(start, "expected a printable ASCII character after \\c");
    }
    const char32_t character = next();
    return (is_letter(character) ? character & ~0x20U : character) ^ 0x40;
  }

  char32_t braced_character(std::size_t start, unsigned base) {
    const std::optional<std::uint32_t> value = number(base);
    if (!value || !take('}')) {
      fail(at_, std::string("expected ") + (base == 8 ? "octal" : "hexadecimal") + " digits and }");
    }
    if (*value > unicode::last_code_point || is_surrogate(*value)) {
      fail(start, excerpt(start) + " is no Unicode scalar value");
    }
    return *value;
  }

  RangeSet property(std::size_t start) {
    std::string_view name;
    if (take('{')) {
      name = until('}', start, "property");
    } else if (is_letter(peek())) {
      name = text_.substr(at_++, 1);
    } else {
      fail(at_, "expected a property, as in \\pL or \\p{Greek}");
    }
    const bool negated = name.starts_with('^');
    const std::optional<RangeSet> set = pcre_property(name.substr(negated ? 1 : 0));
    if (!set) {
      fail(start, "unknown property " + excerpt(start));
    }
    return negated ? complement(*set) : *set;
  }

  RangeSet word_characters() const { return pcre_class("word", modes_.unicode_classes).value(); }

  NodeId bracket(std::size_t start) {
    if (const bool opens = take("[:<:]]"); opens || take("[:>:]]")) {
      // These stand for \b(?=\w) and \b(?<=\w), so a quantifier takes only the lookaround.
      const NodeId word = node_of(word_characters());
      const NodeId look = quantified({tree_.look(opens ? Side::right : Side::left, word)}, start);
      return tree_.sequence({tree_.boundary(word, false), look});
    }
    if (posix_name()) {
      fail(start, "a POSIX class belongs inside a class: write [" + excerpt(start) + "]");
    }
    return node_of(bracketed_class(start));
  }

  // After a "[", takes the rest of [:name:], [.name.] or [=name=] if that stands here.
  std::optional<std::string_view> posix_name() {
    const char32_t mark = peek();
    if (!is_among(mark, ":.=")) {
      return std::nullopt;
    }
    for (std::size_t length = 1; peek(length + 1) != past_end; ++length) {
      budget_.poll();
      const char32_t here = peek(length);
      const char32_t after = peek(length + 1);
      if (here == '\\' && (after == ']' || after == '\\')) {
        ++length;
      } else if (here == ']' || (here == '[' && after == mark)) {
        break;
      } else if (here == mark && after == ']') {
        const std::string_view name = text_.substr(at_ + 1, length - 1);
        at_ += length + 2;
        return name;
      }
    }
    return std::nullopt;
  }

  RangeSet posix_class(std::size_t start, std::string_view name) {
    const bool negated = name.starts_with('^');
    name.remove_prefix(negated ? 1 : 0);
    if (modes_.caseless && !modes_.unicode_classes && (name == "upper" || name == "lower")) {
      name = "alpha";
    }
    const std::optional<RangeSet> set = pcre_class(name, modes_.unicode_classes);
    if (!set || text_[start + 1] != ':') {
      fail(start, "unknown POSIX class " + excerpt(start));
    }
    return negated ? complement(*set) : *set;
  }

  Member class_member() override {
    const std::size_t start = at_;
    const char32_t character = next();
    if (!quoting_ && character == '[') {
      if (const std::optional<std::string_view> name = posix_name()) {
        return {.set = posix_class(start, *name)};
      }
    }
    if (quoting_ || character != '\\') {
      return {character};
    }
    const char32_t letter = escaped(start);
    if (letter == 'b' || letter == 'g') {
      return {letter == 'b' ? U'\b' : letter};
    }
    return shared_escape(start, letter);
  }

  void range_of_set(std::size_t start) override {
    warn(start, "is no range: the hyphen is read as itself, as in Perl, though PCRE2 refuses it");
  }

  bool dollar_is_end_;
  bool only_ascii_breaks_ = false;
  bool resets_captures_ = false;
  std::size_t captures_ = 0;
};

}  // namespace

Pattern parse_pcre(std::string_view text, std::string_view flags, Budget& budget) {
  return PcreParser(text, flags, budget).parse();
}

}  // namespace upto::regex
