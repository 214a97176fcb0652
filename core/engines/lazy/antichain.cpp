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

using Kind = Formulas::Kind;

class Antichain final : public Engine {
 public:
  explicit Antichain(const Problem& problem)
      : problem_(problem),
        automaton_(problem.automaton),
        formulas_(automaton_.formulas()),
        budget_(automaton_.budget()),
        index_(automaton_),
        lengths_(automaton_) {}

  Progress step() override {
    if (deepest_ == 0) {
      start();
    } else if (const std::optional<Node> node = take_next()) {
      expand(*node);
    } else {
      return Progress::holds;
    }
    return failure_.valid() ? Progress::fails : Progress::running;
  }

  Word counterexample() override { return trail_.word_of(failure_, problem_.stepper); }

  Formula invariant() override {
    std::vector<Formula> goals;
    for (const Node& node : nodes_) {
      if (node.status == Status::explored) {
        goals.push_back(formulas_.conjoin(node.goal.cube, node.goal.rest));
      }
    }
    return dual(formulas_.disjoin(goals));
  }

  void report(Stats& stats) const override { stats.explored += explored_; }

 private:
  enum class Status : std::uint8_t { waiting, explored, covered };

  struct Node {
    Goal goal;
    Path path;
    Status status = Status::waiting;
  };

  // The way to the goals that are being offered.
  struct Arrival {
    Path from = empty_path;
    Choice by;  // none at the start
  };

  using Queue = std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>>;

  void start() {
    const Formula difference = problem_.difference();
    deepest_ = formulas_.depth(difference) + 2;
    if (formulas_.accepts(difference)) {
      failure_ = empty_path;
    } else if (formulas_.kind(difference) == Kind::disjunction) {
      for (const Formula part : formulas_.operands(difference)) {
        split(part, true_formula);
      }
    } else {
      split(difference, true_formula);
    }
  }

  // Each goal is in both queues, so when one is empty, so is the work.
  std::optional<Node> take_next() {
    const bool greedy = !problem_.shortest && explored_ % 2 == 0;
    for (Queue& queue = greedy ? nearest_ : weakest_; !queue.empty(); queue.pop()) {
      const auto key = static_cast<std::uint32_t>(queue.top());
      Node& node = nodes_[greedy ? ~key : key];
      if (node.status == Status::waiting) {
        node.status = Status::explored;
        ++explored_;
        return node;
      }
    }
    return std::nullopt;
  }

  void expand(const Node& node) {
    Stepper& stepper = problem_.stepper;
    for (const Choice choice : stepper.choices(node.goal.cube, node.goal.rest)) {
      budget_.poll();
      const Formula wanted = stepper.step(node.goal.cube, choice);
      if (wanted == false_formula) {
        continue;
      }
      const Formula rest = stepper.step(node.goal.rest, choice);
      if (formulas_.accepts(wanted) && formulas_.accepts(rest)) {
        failure_ = trail_.extend(node.path, choice);
        return;
      }
      arrival_ = {node.path, choice};
      split(wanted, limit_depth(automaton_, rest, deepest_));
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
      offer({true_formula, joined(rest, wanted)});
    } else if (formulas_.depth(wanted) <= 1 && !formulas_.has_dual_states(wanted) &&
               !is_dual(wanted)) {
      offer({wanted, rest});
    } else if (is_dual(wanted)) {
      for (const Formula part : formulas_.operands(wanted)) {
        split(part, rest);
      }
    } else {
      split_conjunction(wanted, rest);
    }
  }

  // Branches on one disjunction at a time, so that a covered part cuts off all that extends it.
  void split_conjunction(Formula wanted, Formula rest) {
    std::vector<Formula> negative;
    std::vector<Formula> leaves;
    std::vector<Formula> open;
    for (const Formula part : formulas_.operands(wanted)) {
      const bool is_negative = !formulas_.has_plain_states(part);
      (is_negative ? negative : formulas_.is_leaf(part) ? leaves : open).push_back(part);
    }
    const Goal settled{formulas_.conjoin(leaves), joined(rest, formulas_.conjoin(negative))};
    if (open.empty()) {
      offer(settled);
    } else if (is_promising(settled)) {
      const Formula branching = std::exchange(open.front(), settled.cube);
      const Formula others = formulas_.conjoin(open);
      for (const Formula part : formulas_.operands(branching)) {
        split(formulas_.conjoin(others, part), settled.rest);
      }
    }
  }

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
    return goal.rest != false_formula && !is_contradictory(goal) && !index_.covers(goal);
  }

  // Whether `rest` rejects a state of the cube, or all of it.
  bool is_contradictory(const Goal& goal) {
    const Operands demands = formulas_.operands(goal.rest);
    const auto is_rejected = [&](Formula wanted) {
      return goal.rest == dual(wanted) ||
             (!demands.dualised &&
              std::binary_search(demands.first, demands.first + demands.count, dual(wanted)));
    };
    const Operands leaves = formulas_.operands(goal.cube);
    return is_rejected(goal.cube) || std::any_of(leaves.begin(), leaves.end(), is_rejected);
  }

  void offer(const Goal& goal) {
    if (!is_promising(goal)) {
      return;
    }
    const auto number = static_cast<std::uint32_t>(nodes_.size());
    for (const std::uint32_t covered : index_.insert(goal, number)) {
      // A longer path must not displace a shorter one when the shortest is wanted.
      if (!problem_.shortest) {
        nodes_[covered].status = Status::covered;
      }
    }
    const Path path = arrival_.by.valid() ? trail_.extend(arrival_.from, arrival_.by) : empty_path;
    nodes_.push_back({goal, path});
    if (problem_.shortest) {
      weakest_.push(number);
    } else {
      weakest_.push(pair_key(size_of(goal.cube) + size_of(goal.rest), number));
      nearest_.push(pair_key(distance_of(goal.cube), ~number));
    }
  }

  std::uint32_t size_of(Formula part) const {
    return formulas_.is_leaf(part) ? 1 : formulas_.operands(part).count;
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
  GoalIndex index_;
  LengthBounds lengths_;
  Trail trail_;
  std::vector<Node> nodes_;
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
