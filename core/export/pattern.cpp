// State elimination, on several automata for the same language, since which gives the shortest
// result cannot be told beforehand. The order of elimination is that of Delgado and Morais: first
// the state whose removal adds the least text.
#include "core/export/pattern.h"

#include <functional>
#include <map>
#include <set>

#include "core/automata/nfa_conversion.h"
#include "core/base/bounded_work.h"
#include "core/engines/reduce/nfa_reductions.h"
#include "core/export/tidier.h"

namespace upto {
namespace {

using Kind = Expressions::Kind;

class Elimination {
 public:
  Elimination(const Nfa& nfa, Builder& builder, Tidier& tidier)
      : terms_(builder.expressions()),
        tidier_(tidier),
        source_(nfa.size()),
        sink_(nfa.size() + 1),
        vertices_(nfa.size() + 2) {
    for (const std::uint32_t state : nfa.initial) {
      connect(source_, empty_word, state);
    }
    for (std::uint32_t state = 0; state < nfa.size(); ++state) {
      for (const Nfa::Move move : nfa.moves_from(state)) {
        connect(state, terms_.letter(move.guard()), move.target);
      }
      if (nfa.accepting[state] != 0) {
        connect(state, empty_word, sink_);
      }
    }
    // Among equals the nearest to the end goes first, since a sequence grows cheaply at its head.
    const std::vector<std::uint32_t> distances = distances_to_acceptance(nfa, builder.budget());
    for (std::uint32_t state = 0; state < nfa.size(); ++state) {
      vertices_[state].rank = {weight(state), distances[state], state};
      waiting_.insert(vertices_[state].rank);
    }
  }

  // Gives up on meeting a term longer than `most`.
  std::optional<Term> run(std::uint64_t most) {
    while (!waiting_.empty()) {
      eliminate(std::get<2>(waiting_.extract(waiting_.begin()).value()));
      if (longest_ > most) {
        return std::nullopt;
      }
    }
    return vertices_[source_].out.empty() ? no_word : vertices_[source_].out.at(sink_);
  }

 private:
  using Rank = std::tuple<double, std::uint32_t, std::uint32_t>;

  struct Vertex {
    std::map<std::uint32_t, Term> out;
    std::set<std::uint32_t> in;
    Term loop = no_word;
    Rank rank;
  };

  void connect(std::uint32_t from, Term label, std::uint32_t to) {
    Vertex& vertex = vertices_[from];
    Term& known = from == to ? vertex.loop : vertex.out.try_emplace(to, no_word).first->second;
    known = tidier_.either(known, label);
    longest_ = std::max(longest_, tidier_.size(known));
    if (from != to) {
      vertices_[to].in.insert(from);
    }
  }

  double weight(std::uint32_t state) {
    const Vertex& vertex = vertices_[state];
    const auto ins = static_cast<double>(vertex.in.size());
    const auto outs = static_cast<double>(vertex.out.size());
    double added = static_cast<double>(tidier_.size(vertex.loop)) * (ins * outs - 1);
    for (const std::uint32_t from : vertex.in) {
      added += static_cast<double>(tidier_.size(vertices_[from].out.at(state))) * (outs - 1);
    }
    for (const auto& [to, label] : vertex.out) {
      added += static_cast<double>(tidier_.size(label)) * (ins - 1);
    }
    return added;
  }

  void eliminate(std::uint32_t state) {
    const Vertex gone = std::move(vertices_[state]);
    const Term loop = terms_.star(gone.loop);
    std::set<std::uint32_t> neighbours = gone.in;
    for (const auto& [to, label] : gone.out) {
      vertices_[to].in.erase(state);
      neighbours.insert(to);
    }
    for (const std::uint32_t from : gone.in) {
      const Term entry = vertices_[from].out.extract(state).mapped();
      for (const auto& [to, label] : gone.out) {
        connect(from, terms_.sequence(entry, terms_.sequence(loop, label)), to);
      }
    }
    for (const std::uint32_t neighbour : neighbours) {
      if (neighbour < source_) {
        Rank& rank = vertices_[neighbour].rank;
        waiting_.erase(rank);
        std::get<0>(rank) = weight(neighbour);
        waiting_.insert(rank);
      }
    }
  }

  Expressions& terms_;
  Tidier& tidier_;
  std::uint32_t source_;
  std::uint32_t sink_;
  std::vector<Vertex> vertices_;
  std::set<Rank> waiting_;
  std::uint64_t longest_ = 0;
};

bool has_embedded(Builder& builder, Term term, FlatMap<bool>& seen) {
  builder.budget().poll();
  if (!term.valid() || !seen.try_insert(term.id, true)) {
    return false;
  }
  const auto has = [&](Term part) { return has_embedded(builder, part, seen); };
  const Expressions::Node node = builder.expressions().node(term);
  return node.kind == Kind::choice
             ? std::ranges::any_of(builder.expressions().alternatives(term), has)
             : node.kind == Kind::embedded || has(node.head) || has(node.tail);
}

}  // namespace

std::optional<Term> own_pattern_of(Builder& builder, Formula configuration) {
  const Term term = builder.term_of(configuration);
  FlatMap<bool> seen;
  return has_embedded(builder, term, seen) ? std::nullopt
                                           : std::optional(Tidier(builder).polished(term));
}

std::optional<Term> pattern_of(Builder& builder, Formula configuration, PatternLimits limits) {
  constexpr std::uint64_t work_for_an_improvement = 500'000;
  Budget& budget = builder.budget();
  Tidier tidier(builder);
  std::optional<Term> best;
  const auto offer = [&](std::optional<Term> term) {
    if (term && tidier.size(*term) < (best ? tidier.size(*best) : limits.size)) {
      best = term;
    }
  };
  // `change` makes another automaton for the language.
  const auto attempt = [&](const std::function<Nfa(Stats&)>& change) {
    within_work(
        budget, best ? std::min(limits.work, work_for_an_improvement) : limits.work / 3, [&] {
          Stats stats;
          const Nfa changed = change(stats);
          const std::optional<Term> term = Elimination(changed, builder, tidier).run(limits.size);
          offer(term ? std::optional(tidier.polished(*term)) : std::nullopt);
        });
  };
  Algebra& algebra = builder.algebra();
  offer(own_pattern_of(builder, configuration));
  std::optional<Nfa> nfa;
  attempt([&](Stats& stats) {
    nfa = to_nfa(builder.automaton(), configuration);
    return *(nfa = reduce_both_ways(*nfa, algebra, stats));
  });
  if (nfa) {
    attempt([&](Stats& stats) { return minimise(*nfa, algebra, stats); });
    attempt([&](Stats& stats) {
      return reversed(minimise(reversed(*nfa, budget), algebra, stats), budget);
    });
  }
  return best;
}

}  // namespace upto
