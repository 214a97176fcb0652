#include "core/automata/nfa.h"

#include <algorithm>
#include <numeric>

#include "core/base/hash_index.h"

namespace upto {
namespace {

// Fills the rows of `nfa` by a counting sort of the edges that `for_each_edge` yields, twice.
template <typename ForEachEdge>
void fill_rows(Nfa& nfa, std::size_t edge_count, Budget& budget, ForEachEdge&& for_each_edge) {
  if (edge_count >= no_state) {
    throw Error(ErrorKind::limit, "the automaton has too many transitions");
  }
  budget.poll(1 + edge_count / 4);
  budget.reserve(edge_count * sizeof(Nfa::Move));
  nfa.row_starts.assign(std::size_t{nfa.size()} + 2, 0);
  for_each_edge([&](std::uint32_t source, Nfa::Move) { ++nfa.row_starts[source + 2]; });
  std::partial_sum(nfa.row_starts.begin(), nfa.row_starts.end(), nfa.row_starts.begin());
  nfa.moves.resize(edge_count);
  for_each_edge([&](std::uint32_t source, Nfa::Move move) {
    nfa.moves[nfa.row_starts[source + 1]++] = move;
  });
  nfa.row_starts.pop_back();
}

std::vector<std::uint32_t> distances_from_initial(const Nfa& nfa, Budget& budget) {
  std::vector<std::uint32_t> distances(nfa.size(), no_state);
  StateList queue;
  const auto reach = [&](std::uint32_t state, std::uint32_t distance) {
    if (distances[state] == no_state) {
      distances[state] = distance;
      queue.push_back(state);
    }
  };
  for (const std::uint32_t state : nfa.initial) {
    reach(state, 0);
  }
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const std::uint32_t state = queue[next];
    budget.poll(1 + nfa.moves_from(state).size() / 4);
    for (const Nfa::Move move : nfa.moves_from(state)) {
      reach(move.target, distances[state] + 1);
    }
  }
  return distances;
}

}  // namespace

void Nfa::set_moves(std::span<const Edge> edges, Budget& budget) {
  fill_rows(*this, edges.size(), budget, [&](auto&& visit) {
    for (const Edge& edge : edges) {
      visit(edge.source, edge.move);
    }
  });
}

void Nfa::sort_moves(Budget& budget) {
  const auto precedes = [](Move left, Move right) {
    return pair_key(left.label, left.target) < pair_key(right.label, right.target);
  };
  std::uint32_t kept = 0;
  for (std::uint32_t state = 0; state < size(); ++state) {
    const auto first = moves.begin() + row_starts[state];
    const auto last = moves.begin() + row_starts[state + 1];
    budget.poll(1 + (last - first) / 2);
    if (!std::is_sorted(first, last, precedes)) {
      std::sort(first, last, precedes);
    }
    row_starts[state] = kept;
    for (auto move = first; move != last; ++move) {
      if (kept == row_starts[state] || moves[kept - 1] != *move) {
        moves[kept++] = *move;
      }
    }
  }
  row_starts.back() = kept;
  moves.resize(kept);
}

StateMap StateMap::identity(std::uint32_t count) {
  StateMap map{StateList(count), count};
  std::iota(map.image.begin(), map.image.end(), 0);
  return map;
}

StateList StateMap::image_of(std::span<const std::uint32_t> states) const {
  StateList images;
  for (const std::uint32_t state : states) {
    if (image[state] != no_state) {
      images.push_back(image[state]);
    }
  }
  std::sort(images.begin(), images.end());
  images.erase(std::unique(images.begin(), images.end()), images.end());
  return images;
}

StateMap StateMap::then(const StateMap& next) const {
  StateMap both{image, next.count};
  for (std::uint32_t& state : both.image) {
    state = state == no_state ? no_state : next.image[state];
  }
  return both;
}

Nfa reversed(const Nfa& nfa, Budget& budget) {
  Nfa mirror;
  mirror.accepting.assign(nfa.size(), 0);
  for (const std::uint32_t state : nfa.initial) {
    mirror.accepting[state] = 1;
  }
  for (std::uint32_t state = 0; state < nfa.size(); ++state) {
    if (nfa.accepting[state] != 0) {
      mirror.initial.push_back(state);
    }
  }
  fill_rows(mirror, nfa.moves.size(), budget, [&](auto&& visit) {
    for (std::uint32_t state = 0; state < nfa.size(); ++state) {
      for (const Nfa::Move move : nfa.moves_from(state)) {
        visit(move.target, Nfa::Move{move.label, state});
      }
    }
  });
  return mirror;
}

std::vector<std::uint32_t> distances_to_acceptance(const Nfa& nfa, Budget& budget) {
  return distances_from_initial(reversed(nfa, budget), budget);
}

StateMap live_states(std::span<const std::uint32_t> distances) {
  StateMap map;
  for (const std::uint32_t distance : distances) {
    map.image.push_back(distance == no_state ? no_state : map.count++);
  }
  return map;
}

Nfa quotient(const Nfa& nfa, const StateMap& map, Budget& budget) {
  StateList representatives(map.count);
  for (std::uint32_t state = nfa.size(); state-- > 0;) {
    if (map.image[state] != no_state) {
      representatives[map.image[state]] = state;
    }
  }
  Nfa merged;
  merged.initial = map.image_of(nfa.initial);
  merged.moves.reserve(nfa.moves.size());
  for (const std::uint32_t state : representatives) {
    budget.poll(1 + nfa.moves_from(state).size() / 4);
    for (const Nfa::Move move : nfa.moves_from(state)) {
      if (map.image[move.target] != no_state) {
        merged.moves.push_back({move.label, map.image[move.target]});
      }
    }
    merged.accepting.push_back(nfa.accepting[state]);
    merged.close_row();
  }
  return merged;
}

Nfa trimmed(const Nfa& nfa, Budget& budget) {
  std::vector<std::uint32_t> distances = distances_to_acceptance(nfa, budget);
  const std::vector<std::uint32_t> depths = distances_from_initial(nfa, budget);
  for (std::uint32_t state = 0; state < nfa.size(); ++state) {
    distances[state] = std::max(distances[state], depths[state]);
  }
  return quotient(nfa, live_states(distances), budget);
}

Nfa without_silent_moves(const Nfa& nfa, std::span<const Nfa::Edge> silent, Budget& budget) {
  Nfa silent_graph;
  silent_graph.accepting = nfa.accepting;
  silent_graph.set_moves(silent, budget);

  Nfa closed;
  closed.initial = nfa.initial;
  closed.accepting = nfa.accepting;
  StateList seen_from(nfa.size(), no_state);
  StateList pending;
  for (std::uint32_t state = 0; state < nfa.size(); ++state) {
    seen_from[state] = state;
    pending.push_back(state);
    while (!pending.empty()) {
      const std::uint32_t reached = pending.back();
      pending.pop_back();
      const std::span<const Nfa::Move> moves = nfa.moves_from(reached);
      budget.poll(1 + moves.size() + silent_graph.moves_from(reached).size());
      closed.moves.insert(closed.moves.end(), moves.begin(), moves.end());
      closed.accepting[state] |= nfa.accepting[reached];
      for (const Nfa::Move move : silent_graph.moves_from(reached)) {
        if (std::exchange(seen_from[move.target], state) != state) {
          pending.push_back(move.target);
        }
      }
    }
    if (closed.moves.size() >= no_state) {
      throw Error(ErrorKind::limit, "the automaton has too many transitions");
    }
    closed.close_row();
  }
  closed.sort_moves(budget);
  return closed;
}

void join_parallel_moves(Nfa& nfa, Algebra& algebra) {
  nfa.sort_moves(algebra.budget());
  std::vector<std::uint32_t> position_of(nfa.size(), no_state);
  std::uint32_t kept = 0;
  for (std::uint32_t state = 0; state < nfa.size(); ++state) {
    const std::span<const Nfa::Move> moves = nfa.moves_from(state);
    nfa.row_starts[state] = kept;
    for (const Nfa::Move move : moves) {
      algebra.budget().poll();
      std::uint32_t& position = position_of[move.target];
      if (position == no_state || position < nfa.row_starts[state]) {
        position = kept;
        nfa.moves[kept++] = move;
      } else {
        nfa.moves[position].label = algebra.disjoin(nfa.moves[position].guard(), move.guard()).id;
      }
    }
  }
  nfa.row_starts.back() = kept;
  nfa.moves.resize(kept);
  nfa.sort_moves(algebra.budget());
}

std::vector<Guard> renumber_labels(Nfa& nfa, Budget& budget) {
  budget.poll(1 + nfa.moves.size() / 4);
  std::vector<Guard> guards;
  FlatMap<std::uint32_t> numbers;
  for (Nfa::Move& move : nfa.moves) {
    move.label = numbers.memoised(move.label, [&] {
      guards.push_back(move.guard());
      return static_cast<std::uint32_t>(guards.size() - 1);
    });
  }
  return guards;
}

}  // namespace upto
