#include "core/smtlib/matcher.h"

#include "core/algebra/range_set.h"

namespace upto::smt {
namespace {

constexpr std::uint64_t most_matching_steps = 100'000;

using Positions = std::vector<Range>;

// `range` must start after all of `positions`.
void append_positions(Positions& positions, Range range) {
  if (!positions.empty() && positions.back().last + 1 == range.first) {
    positions.back().last = range.last;
  } else {
    positions.push_back(range);
  }
}

void add_positions(Positions& positions, const Positions& others) {
  if (others.empty()) {
    return;
  }
  if (positions.empty() || positions.back().last < others.front().first) {
    std::ranges::for_each(others, [&](Range range) { append_positions(positions, range); });
    return;
  }
  Positions both;
  unite_ranges(positions, others, both);
  positions = std::move(both);
}

class Matcher {
 public:
  Matcher(std::u32string_view word, const Terms& terms, Budget& budget)
      : word_(word), end_(word.size()), terms_(terms), budget_(budget) {}

  bool has_given_up() const { return steps_ > most_matching_steps; }

  // Where the matches end that begin at `starts`.
  Positions ends(Term regex, const Positions& starts) {
    if (starts.empty() || !spend(starts.size())) {
      return {};
    }
    const Node node = terms_[regex];
    switch (node.op) {
      case Op::re_all:
        return {{starts.front().first, end_}};
      case Op::re_any_character:
        return after_any_character(starts);
      case Op::re_word:
        return after_word(terms_.characters(node[0]), starts);
      case Op::re_range:
        return after_range(terms_.characters(node[0]), terms_.characters(node[1]), starts);
      case Op::re_sequence:
      case Op::re_union:
        return after_parts(node, starts);
      case Op::re_loop:
        return after_loop(node, starts);
      case Op::re_intersection:
      case Op::re_complement:
        return after_combination(node, starts);
      default:
        return {};
    }
  }

 private:
  bool spend(std::uint64_t steps) {
    budget_.poll(steps);
    steps_ += steps;
    return !has_given_up();
  }

  template <typename Visit>
  void for_each_position(const Positions& positions, Visit&& visit) {
    for (const Range range : positions) {
      for (char32_t position = range.first; position <= range.last && spend(1); ++position) {
        visit(position);
      }
    }
  }

  Positions after_any_character(const Positions& starts) const {
    Positions found;
    for (const Range range : starts) {
      if (range.first < end_) {
        found.push_back({range.first + 1, std::min<char32_t>(range.last + 1, end_)});
      }
    }
    return found;
  }

  Positions after_word(std::u32string_view piece, const Positions& starts) {
    Positions found;
    for_each_position(starts, [&](char32_t start) {
      if (spend(piece.size() / 32) && word_.substr(start).starts_with(piece)) {
        const auto end = static_cast<char32_t>(start + piece.size());
        append_positions(found, {end, end});
      }
    });
    return found;
  }

  Positions after_range(std::u32string_view low, std::u32string_view high,
                        const Positions& starts) {
    Positions found;
    for_each_position(starts, [&](char32_t start) {
      if (low.size() == 1 && high.size() == 1 && start < end_ && low[0] <= word_[start] &&
          word_[start] <= high[0]) {
        append_positions(found, {start + 1, start + 1});
      }
    });
    return found;
  }

  Positions after_parts(const Node& node, const Positions& starts) {
    Positions found = ends(node[0], starts);
    for (const Term part : node.arguments.subspan(1)) {
      if (node.op == Op::re_union) {
        add_positions(found, ends(part, starts));
      } else {
        found = ends(part, found);
      }
    }
    return found;
  }

  Positions after_loop(const Node& loop, Positions reached) {
    for (std::uint32_t round = 0; round < loop.first; ++round) {
      Positions next = ends(loop[0], reached);
      if (next == reached) {
        return reached;
      }
      reached = std::move(next);
    }
    Positions fresh = reached;
    for (std::uint32_t round = loop.first; round < loop.second && !fresh.empty(); ++round) {
      fresh = ends(loop[0], fresh);
      if (!fresh.empty() && fresh.front().first <= reached.back().last && spend(reached.size())) {
        subtract_ranges(Positions(fresh), reached, fresh);
      }
      add_positions(reached, fresh);
    }
    return reached;
  }

  // The operands must agree on where a match starts, so each start is taken alone.
  Positions after_combination(const Node& node, const Positions& starts) {
    Positions found;
    for_each_position(starts, [&](char32_t start) {
      Positions kept{{start, end_}};
      for (const Term operand : node.arguments) {
        const Positions own = kept.empty() ? kept : ends(operand, {{start, start}});
        (node.op == Op::re_complement ? subtract_ranges : intersect_ranges)(Positions(kept), own,
                                                                            kept);
      }
      spend(found.size());
      add_positions(found, kept);
    });
    return found;
  }

  std::u32string_view word_;
  char32_t end_;
  const Terms& terms_;
  Budget& budget_;
  std::uint64_t steps_ = 0;
};

}  // namespace

std::optional<bool> match_directly(Term regex, std::u32string_view word, const Terms& terms,
                                   Budget& budget) {
  Matcher matcher(word, terms, budget);
  const Positions ends = matcher.ends(regex, {{0, 0}});
  if (matcher.has_given_up()) {
    return std::nullopt;
  }
  return !ends.empty() && ends.back().last == word.size();
}

}  // namespace upto::smt
