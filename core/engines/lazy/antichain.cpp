// Antichains (De Wulf, Doyen, Henzinger and Raskin), for any alternating automaton.
//
// The search looks for a word of the difference. What must accept is split into cubes, as in a
// product of NFAs; what must reject stays in one piece, as in a subset construction. A goal that
// demands all that a known one does is dropped. Two orders take turns: nearest to acceptance
// first, which finds words, and fewest demands first, which keeps proofs small.
#include <optional>
#include <queue>

#include "core/automata/lengths.h"
#include "core/automata/moves.h"
#include "core/engines/engines.h"
#include "core/engines/lazy/goal_index.h"
#include "core/engines/lazy/trail.h"

namespace upto {
namespace {

class Antichain final : public Engine {
 public:
  explicit Antichain(const Problem& problem)
      : problem_(problem),
        automaton_(problem.automaton),
        formulas_(automaton_.formulas()),
        budget_(automaton_.budget()),
        demands_(automaton_, !problem.needs_invariant),
        goals_(budget_),
        lengths_(automaton_) {}

  Progress step() override {
    if (deepest_ == 0) {
      start();
    } else if (const std::optional<std::uint32_t> number = take_next()) {
      expand(goals_[*number].cube.formula, goals_[*number].rest.formula, nodes_[*number]);
    } else {
      return Progress::holds;
    }
    return failure_.valid() ? Progress::fails : Progress::running;
  }

  Word counterexample() override { return trail_.word_of(failure_, problem_.stepper); }

  Formula invariant() override {
    std::vector<Formula> explored;
    for (std::uint32_t number = 0; number < nodes_.size(); ++number) {
      if (nodes_[number].status == Status::explored) {
        const Goal& goal = goals_[number];
        explored.push_back(formulas_.conjoin(goal.cube.formula, goal.rest.formula));
      }
    }
    return dual(formulas_.disjoin(explored));
  }

  void report(Stats& stats) const override { stats.explored += explored_; }

 private:
  enum class Status : std::uint8_t { waiting, explored, covered };

  struct Node {
    Path path;
    std::uint32_t length;
    Status status = Status::waiting;
  };

  // The way to the goals that are being offered.
  struct Arrival {
    Path from = empty_path;
    Choice by;  // none at the start
    std::uint32_t length = 0;
  };

  // A rank, and the number of a goal.
  using Ranked = std::pair<std::uint64_t, std::uint32_t>;
  using Queue = std::priority_queue<Ranked, std::vector<Ranked>, std::greater<>>;

  void start() {
    const Formula difference = problem_.difference();
    deepest_ = formulas_.depth(difference) + 2;
    if (formulas_.accepts(difference)) {
      failure_ = empty_path;
    } else if (formulas_.kind(difference) == Formulas::Kind::disjunction) {
      for (const Formula part : formulas_.operands(difference)) {
        split(part, true_formula);
      }
    } else {
      split(difference, true_formula);
    }
  }

  // Each goal is in both queues, so when one is empty, so is the work.
  std::optional<std::uint32_t> take_next() {
    const bool greedy = !problem_.shortest && explored_ % 2 == 0;
    for (Queue& queue = greedy ? nearest_ : weakest_; !queue.empty(); queue.pop()) {
      const std::uint32_t number = queue.top().second;
      if (nodes_[number].status == Status::waiting) {
        nodes_[number].status = Status::explored;
        ++explored_;
        return number;
      }
    }
    return std::nullopt;
  }

  void expand(Formula cube, Formula rest, Node node) {
    Stepper& stepper = problem_.stepper;
    for (const Choice choice : stepper.choices(cube, rest)) {
      budget_.poll();
      const Formula wanted = stepper.step(cube, choice);
      if (wanted == false_formula) {
        continue;
      }
      const Formula next_rest = stepper.step(rest, choice);
      if (formulas_.accepts(wanted) && formulas_.accepts(next_rest)) {
        failure_ = trail_.extend(node.path, choice);
        return;
      }
      arrival_ = {node.path, choice, node.length + 1};
      split(wanted, limit_depth(automaton_, next_rest, deepest_));
    }
  }

  // Offers goals whose union is `wanted` ∧ `rest`.
  void split(Formula wanted, Formula rest) {
    budget_.poll();
    if (wanted == false_formula || rest == false_formula ||
        !seen_.try_insert(pair_key(wanted.id, rest.id), true) || is_too_short(wanted, rest)) {
      return;
    }
    if (!formulas_.has_plain_states(wanted)) {
      offer(goal_of(true_formula, joined(rest, wanted)));
    } else if (is_dual(wanted)) {
      for (const Formula part : formulas_.operands(wanted)) {
        split(part, rest);
      }
    } else if (formulas_.depth(wanted) <= 1 && !formulas_.has_dual_states(wanted)) {
      offer(goal_of(wanted, rest));
    } else {
      split_conjunction(wanted, rest);
    }
  }

  // Branches on one disjunction at a time, so that a covered part cuts off all that extends it.
  void split_conjunction(Formula wanted, Formula rest) {
    const auto keep = [&](auto&& is_kept) {
      return formulas_.rebuild(wanted,
                               [&](Formula part) { return is_kept(part) ? part : true_formula; });
    };
    const auto is_negative = [&](Formula part) { return !formulas_.has_plain_states(part); };
    const auto is_open = [&](Formula part) {
      return !is_negative(part) && !formulas_.is_leaf(part);
    };
    const Formula leaves = keep([&](Formula part) { return !is_negative(part) && !is_open(part); });
    const Goal settled = goal_of(leaves, joined(rest, keep(is_negative)));
    const Operands parts = formulas_.operands(wanted);
    const auto open = std::find_if(parts.begin(), parts.end(), is_open);
    if (open == parts.end()) {
      offer(settled);
    } else if (is_promising(settled)) {
      const Formula others =
          keep([&](Formula part) { return part != *open && !is_negative(part); });
      for (const Formula part : formulas_.operands(*open)) {
        split(formulas_.conjoin(others, part), settled.rest.formula);
      }
    }
  }

  Goal goal_of(Formula cube, Formula rest) { return {demands_.of(cube), demands_.of(rest)}; }

  Formula joined(Formula rest, Formula negative) {
    return limit_depth(automaton_, formulas_.conjoin(rest, negative), deepest_);
  }

  bool is_too_short(Formula wanted, Formula rest) {
    if (problem_.needs_invariant) {
      return false;
    }
    const Lengths first = lengths_.of(wanted);
    const Lengths second = lengths_.of(rest);
    return std::max(first.shortest, second.shortest) > std::min(first.longest, second.longest);
  }

  bool is_promising(const Goal& goal) {
    return goal.rest.formula != false_formula && !goal.cube.contradicts(goal.rest) &&
           !goals_.covers(goal);
  }

  void offer(const Goal& goal) {
    if (!is_promising(goal)) {
      return;
    }
    const auto number = static_cast<std::uint32_t>(nodes_.size());
    for (const std::uint32_t covered : goals_.insert(goal)) {
      // A longer path must not displace a shorter one when the shortest is wanted.
      if (!problem_.shortest) {
        nodes_[covered].status = Status::covered;
      }
    }
    const Path path = arrival_.by.valid() ? trail_.extend(arrival_.from, arrival_.by) : empty_path;
    nodes_.push_back({path, arrival_.length});
    if (problem_.shortest) {
      weakest_.emplace(0, number);
    } else {
      weakest_.emplace(goal.cube.demands.size() + goal.rest.demands.size(), number);
      // On a tie, depth first, and among siblings the one with the most readable letter.
      nearest_.emplace(pair_key(distance_of(goal.cube.formula), ~arrival_.length), number);
    }
  }

  std::uint32_t distance_of(Formula cube) {
    std::uint64_t sum = formulas_.is_leaf(cube) ? lengths_.of(cube).shortest : 0;
    for (const Formula leaf : formulas_.operands(cube)) {
      sum += lengths_.of(leaf).shortest;
    }
    return static_cast<std::uint32_t>(std::min<std::uint64_t>(sum, Lengths::unbounded));
  }

  Problem problem_;
  Automaton& automaton_;
  Formulas& formulas_;
  Budget& budget_;
  Demands demands_;
  GoalIndex goals_;
  LengthBounds lengths_;
  Trail trail_;
  std::vector<Node> nodes_;  // by the number of their goal
  FlatMap<bool> seen_;
  Queue nearest_;
  Queue weakest_;
  Arrival arrival_;
  Path failure_;
  std::uint32_t deepest_ = 0;
  std::uint64_t explored_ = 0;
};

}  // namespace

std::unique_ptr<Engine> make_lazy_antichain(const Problem& problem) {
  return std::make_unique<Antichain>(problem);
}

}  // namespace upto
