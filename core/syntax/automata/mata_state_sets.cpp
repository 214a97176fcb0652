// Formulas that name sets of states, as in `%Final !q0 & !q1`. A state is in the set if the formula
// holds when that state alone is true.
#include <algorithm>

#include "core/syntax/automata/mata_section.h"

namespace upto {
namespace {

MataStateSet opposite_of(MataStateSet set) {
  set.complemented = !set.complemented;
  return set;
}

}  // namespace

std::vector<std::uint8_t> MataStateSet::members(std::uint32_t state_count) const {
  std::vector<std::uint8_t> flags(state_count, complemented ? 1 : 0);
  for (const std::uint32_t state : states) {
    flags[state] = complemented ? 0 : 1;
  }
  return flags;
}

MataStateSet MataSection::read_state_set(const std::vector<MataLine>& lines) {
  std::vector<MataStateSet> parts;
  for (const MataLine& line : lines) {
    const MataToken* token = &line[1];
    if (!token->is_end()) {
      parts.push_back(read_state_union(token));
    }
    if (!token->is_end()) {
      lexer_.expected("a state, '&' or '|'", *token);
    }
  }
  return unite(std::move(parts), lines.empty() ? 0 : lines.back()[0].offset);
}

// Operands that merely stand side by side are alternatives.
MataStateSet MataSection::read_state_union(const MataToken*& token) {
  const std::size_t offset = token->offset;
  std::vector<MataStateSet> parts;
  parts.push_back(read_state_intersection(token));
  while (!token->is_end() && !token->is_sign(')')) {
    token += token->is_sign('|') ? 1 : 0;
    parts.push_back(read_state_intersection(token));
  }
  return unite(std::move(parts), offset);
}

MataStateSet MataSection::read_state_intersection(const MataToken*& token) {
  const std::size_t offset = token->offset;
  MataStateSet first = read_state_factor(token);
  if (!token->is_sign('&')) {
    return first;
  }
  std::vector<MataStateSet> parts;
  parts.push_back(std::move(first));
  while (token->is_sign('&')) {
    parts.push_back(read_state_factor(++token));
  }
  // An AFA's last configuration may hold any further states, so only the negated ones matter.
  if (is_alternating() && std::ranges::any_of(parts, [](const MataStateSet& part) {
        return part.complemented && !part.states.empty();
      })) {
    std::erase_if(
        parts, [](const MataStateSet& part) { return !part.complemented && !part.states.empty(); });
  }
  return intersect(std::move(parts), offset);
}

MataStateSet MataSection::read_state_factor(const MataToken*& token) {
  lexer_.budget().poll();
  if (token->is_sign('!')) {
    return opposite_of(
        nesting_.descend(lexer_.text(), token->offset, [&] { return read_state_factor(++token); }));
  }
  MataStateSet set;
  if (token->is_sign('(')) {
    set = nesting_.descend(lexer_.text(), token->offset, [&] { return read_state_union(++token); });
    if (!token->is_sign(')')) {
      lexer_.expected("')'", *token);
    }
  } else if (const std::optional<bool> value = constant_in(*token, true)) {
    set.complemented = *value;
  } else {
    set.states = {read_state(*token)};
  }
  ++token;
  return set;
}

// Tools disagree on what `p & q` means for a set of states, so it is refused.
MataStateSet MataSection::intersect(std::vector<MataStateSet> parts, std::size_t offset) const {
  StateList excluded;
  std::vector<StateList*> bounds;
  for (MataStateSet& part : parts) {
    lexer_.budget().poll(1 + part.states.size() / 8);
    if (part.complemented) {
      excluded.insert(excluded.end(), part.states.begin(), part.states.end());
    } else if (part.states.empty()) {
      return {};
    } else {
      bounds.push_back(&part.states);
    }
  }
  if (bounds.empty()) {
    return {std::move(excluded), true};
  }
  if (bounds.size() > 1) {
    lexer_.fail(ErrorKind::unsupported,
                "expected a set of states, such as 'p q', 'p | q' or '!p & !q'; this formula is "
                "about several states at once",
                offset);
  }
  std::ranges::sort(excluded);
  std::erase_if(*bounds[0],
                [&](std::uint32_t state) { return std::ranges::binary_search(excluded, state); });
  return {std::move(*bounds[0]), false};
}

MataStateSet MataSection::unite(std::vector<MataStateSet> parts, std::size_t offset) const {
  for (MataStateSet& part : parts) {
    part.complemented = !part.complemented;
  }
  return opposite_of(intersect(std::move(parts), offset));
}

}  // namespace upto
