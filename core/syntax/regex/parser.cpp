#include "core/syntax/regex/parser.h"

#include "core/syntax/regex/rewriting.h"

namespace upto::regex {

bool Modes::set_common(char32_t flag, bool on) {
  switch (flag) {
    case 'i':
      caseless = on;
      return true;
    case 'm':
      multiline = on;
      return true;
    case 's':
      dot_all = on;
      return true;
    case 'x':
      extended = on;
      return true;
    default:
      return false;
  }
}

Parser::Parser(std::string_view text, std::string_view flags, Budget& budget)
    : Scanner(text, budget) {
  pending_.reserve(32);
  for (const char flag : flags) {
    modes_.set_common(static_cast<char32_t>(flag), true);
  }
}

Pattern Parser::parse() && {
  const NodeId root = whole_pattern();
  return {std::move(tree_), root, std::move(warnings_)};
}

NodeId Parser::whole_pattern() {
  const NodeId root = alternatives();
  if (!at_end()) {
    fail(at_, "this ) closes no group: write \\) for the character");
  }
  return root;
}

NodeId Parser::alternatives() {
  const std::size_t base = pending_.size();
  do {
    pending_.push_back(sequence());
  } while (take('|'));
  const NodeId node = tree_.choice(std::span(pending_).subspan(base));
  pending_.resize(base);
  return node;
}

bool Parser::ends_alternative() const {
  return at_end() || (!quoting_ && (peek() == '|' || peek() == ')'));
}

NodeId Parser::sequence() {
  budget_.poll();
  const std::size_t base = pending_.size();
  for (skip_ignored(); !ends_alternative(); skip_ignored()) {
    const std::size_t start = at_;
    pending_.push_back(quantified(atom(), start));
  }
  const std::span<NodeId> parts = std::span(pending_).subspan(base);
  simplify_boundaries(tree_, parts, budget_);
  const NodeId node = tree_.sequence(parts);
  pending_.resize(base);
  return node;
}

NodeId Parser::quantified(Atom atom, std::size_t start) {
  skip_ignored();
  const std::optional<Bounds> bounds = atom.repeatable ? quantifier() : std::nullopt;
  if (!bounds) {
    return atom.node;
  }
  if (take('+')) {
    return possessive(atom.node, *bounds, start);
  }
  return tree_.repeat(atom.node, bounds->least, bounds->most, take('?'));
}

std::optional<Parser::Bounds> Parser::quantifier() {
  if (quoting_) {
    return std::nullopt;
  }
  if (take('*')) {
    return Bounds{0, unbounded};
  }
  if (take('+')) {
    return Bounds{1, unbounded};
  }
  if (take('?')) {
    return Bounds{0, 1};
  }
  return peek() == '{' ? counter() : std::nullopt;
}

std::optional<Parser::Bounds> Parser::braces(bool least_is_optional) {
  const std::size_t start = at_++;
  const std::optional<std::uint32_t> least = number(10);
  const bool has_comma = take(',');
  const std::optional<std::uint32_t> most = has_comma ? number(10) : least;
  if (!take('}') || !(least || (least_is_optional && has_comma))) {
    at_ = start;
    return std::nullopt;
  }
  if (least.value_or(0) > largest_count || most.value_or(0) > largest_count) {
    fail(start, "a counter may go up to " + std::to_string(largest_count), ErrorKind::limit);
  }
  const Bounds bounds{least.value_or(0), most.value_or(unbounded)};
  if (bounds.least > bounds.most) {
    fail(start,
         "the counter " + excerpt(start) + " runs backwards: expected the smaller number first");
  }
  return bounds;
}

void Parser::reject_quantifier() {
  const std::size_t start = at_;
  if (quantifier()) {
    fail(start, "expected something to repeat before " + excerpt(start));
  }
}

NodeId Parser::possessive(NodeId body, Bounds bounds, std::size_t start) {
  return atomic(tree_.repeat(body, bounds.least, bounds.most), start);
}

NodeId Parser::atomic(NodeId body, std::size_t start) {
  const std::optional<NodeId> node = make_atomic(tree_, body, budget_);
  if (!node) {
    refuse(start, "atomic or possessive group",
           "it repeats something that may be empty, or has too large a counter");
  }
  atomic_groups_ += *node == body ? 0 : 1;
  return *node;
}

void Parser::enter_nesting(std::size_t start) {
  if (++depth_ > deepest_nesting) {
    fail(start, "brackets may nest " + std::to_string(deepest_nesting) + " deep", ErrorKind::limit);
  }
}

NodeId Parser::group_body(std::size_t start, Modes inner) {
  enter_nesting(start);
  const Modes outer = std::exchange(modes_, inner);
  const NodeId body = alternatives();
  if (!take(')')) {
    fail(start, "expected ) to close this group");
  }
  modes_ = outer;
  leave_nesting();
  return body;
}

bool Parser::has_fixed_alternatives(NodeId id) const {
  const auto fixed = [&](NodeId part) { return tree_[part].shortest == tree_[part].longest; };
  if (tree_[id].kind != Node::Kind::choice) {
    return fixed(id);
  }
  for (std::size_t index = 0; index < tree_[id].count; ++index) {
    if (!fixed(tree_.child(id, index))) {
      return false;
    }
  }
  return true;
}

NodeId Parser::lookaround(std::size_t start, Side side, bool negated) {
  const std::size_t atomic_groups_before = atomic_groups_;
  const NodeId body = group_body(start);
  if (side == Side::left && !lookbehind_has_any_width_ && !has_fixed_alternatives(body)) {
    if (atomic_groups_ != atomic_groups_before) {
      refuse(start, "lookbehind", "it has both a variable width and an atomic group");
    }
    warn(start, "has no fixed width, so a matcher may refuse it");
  }
  return tree_.look(side, body, negated);
}

std::optional<NodeId> Parser::try_lookaround(std::size_t start) {
  const Side side = peek() == '<' ? Side::left : Side::right;
  const std::size_t length = side == Side::left ? 2 : 1;
  const char32_t sign = peek(length - 1);
  if (sign != '=' && sign != '!') {
    return std::nullopt;
  }
  at_ += length;
  return lookaround(start, side, sign == '!');
}

void Parser::group_name(char closer) {
  const std::size_t start = at_;
  while (!at_end() && (is_letter(peek()) || is_among(peek(), "_$") || peek() >= 0x80 ||
                       (is_digit(peek()) && at_ > start))) {
    next();
  }
  if (at_ == start) {
    fail(at_, "expected the name of a group, starting with a letter or _");
  }
  if (!take(closer)) {
    fail(at_, std::string("expected ") + closer + " after the name of the group");
  }
}

void Parser::Members::add(const Member& member) {
  if (member.set) {
    named = named | *member.set;
  } else {
    written.push_back({member.character, member.character});
  }
}

void Parser::range_of_set(std::size_t start) {
  fail(start, "expected one character at each end of the range " + excerpt(start));
}

void Parser::class_item(Members& members) {
  const std::size_t start = at_;
  const Member low = class_member();
  members.add(low);
  skip_ignored_in_class();
  if (!takes_syntax('-')) {
    return;
  }
  skip_ignored_in_class();
  if (at_end() || (!quoting_ && peek() == ']')) {
    members.add({'-'});
    return;
  }
  if (low.set && !hyphen_after_set_joins_) {
    range_of_set(start);
    members.add({'-'});
    return;
  }
  const Member high = class_member();
  if (low.set || high.set) {
    range_of_set(start);
    members.add({'-'});
    members.add(high);
  } else if (low.character > high.character) {
    fail(start, "the range " + excerpt(start) + " runs backwards: expected the lower end first");
  } else {
    members.written.back().last = high.character;
  }
}

Parser::Members Parser::class_members(std::size_t start, bool may_be_empty) {
  Members members;
  members.written.reserve(8);
  for (bool may_close = may_be_empty;; may_close = true) {
    budget_.poll(members.named.ranges().size());
    skip_ignored_in_class();
    if (at_end()) {
      fail(start, "expected ] to close this class");
    }
    if (may_close && takes_syntax(']')) {
      return members;
    }
    class_item(members);
  }
}

RangeSet Parser::bracketed_class(std::size_t start) {
  skip_ignored_in_class();
  const bool negated = takes_syntax('^');
  Members members = class_members(start, false);
  RangeSet set = with_other_cases(std::move(members.written));
  if (!members.named.empty()) {
    set = set | members.named;
  }
  return negated ? complement(set) : set;
}

RangeSet Parser::with_other_cases(std::vector<Range> ranges) {
  RangeSet set(std::move(ranges));
  if (!modes_.caseless) {
    return set;
  }
  // Normalised ranges do not overlap, so this passes over the case table at most once.
  scratch_.assign(set.ranges().begin(), set.ranges().end());
  unicode::add_other_cases(scratch_, modes_.case_rule);
  budget_.poll(scratch_.size());
  return RangeSet(scratch_);
}

NodeId Parser::literal(char32_t character) {
  if (!modes_.caseless || (character < 0x80 && !is_letter(character))) {
    return tree_.character(character);
  }
  // Of the ASCII letters, only these have a third case.
  if (character < 0x80 && !is_among(character, "iksIKS")) {
    const char32_t lower = character | 0x20;
    const Range cases[] = {{lower - 0x20, lower - 0x20}, {lower, lower}};
    return tree_.characters(cases);
  }
  return tree_.characters(with_other_cases({{character, character}}));
}

NodeId Parser::node_of(const RangeSet& set) {
  budget_.poll(set.ranges().size());
  return tree_.characters(set);
}

NodeId Parser::node_of(const Member& member) {
  return member.set ? node_of(*member.set) : literal(member.character);
}

NodeId Parser::all_but_newline() {
  static constexpr Range ranges[] = {{0, '\n' - 1}, {'\n' + 1, unicode::last_code_point}};
  return tree_.characters(ranges);
}

NodeId Parser::line_edge(Side side, const RangeSet& terminators) {
  return tree_.look(side, node_of(complement(terminators)), true);
}

NodeId Parser::end_or_final_newline() {
  const NodeId newline = tree_.repeat(tree_.character('\n'), 0, 1);
  return tree_.look(Side::right, tree_.sequence({newline, text_end}));
}

NodeId Parser::word_edge(Side side, const RangeSet& word) {
  const NodeId character = node_of(word);
  return tree_.sequence({tree_.look(Side::left, character, side == Side::left),
                         tree_.look(Side::right, character, side == Side::right)});
}

std::optional<char32_t> Parser::control_escape(char32_t letter) {
  switch (letter) {
    case 'f':
      return '\f';
    case 'n':
      return '\n';
    case 'r':
      return '\r';
    case 't':
      return '\t';
    default:
      return std::nullopt;
  }
}

}  // namespace upto::regex
