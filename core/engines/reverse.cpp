// Determinisation by reversal: a baseline of D'Antoni, Kincaid and Wang, "A Symbolic Decision
// Procedure for Symbolic Alternating Finite Automata".
//
// The set of states that accept a word follows from its first letter and the set for the rest. So
// read backwards, an s-AFA is deterministic, on sets of states, starting from the final ones. The
// search is breadth-first, and the sets that it reaches are the invariant.
#include <algorithm>

#include "core/base/run_interner.h"
#include "core/engines/engines.h"
#include "core/engines/sat/circuit.h"

namespace upto {
namespace {

// With more classes than this, each set of states gets its own representative letters.
constexpr std::size_t most_fixed_classes = 256;
constexpr std::size_t lanes = 64;

class Reverse final : public Engine {
 public:
  explicit Reverse(const Problem& problem)
      : problem_(problem), algebra_(problem.automaton.algebra()), budget_(algebra_.budget()) {}

  Progress step() override {
    if (!circuit_) {
      return start();
    }
    if (expanded_ == sets_.size()) {
      return Progress::holds;
    }
    const std::uint32_t set = expanded_++;
    if (!has_fixed_letters_) {
      use_letters(letters_before(set));
    }
    for (const Wire latch : circuit_->latches()) {
      values_[node_of(latch)] = contains(sets_[set], latch) ? ~std::uint64_t{0} : 0;
    }
    for (std::size_t first = 0; first < letters_.size(); first += lanes) {
      if (prepend_letters(set, first)) {
        return Progress::fails;
      }
    }
    return Progress::running;
  }

  Word counterexample() override {
    Word word;
    for (std::uint32_t set = sets_.size() - 1; set != 0; set = origins_[set].rest) {
      word.push_back(origins_[set].letter);
    }
    return word;
  }

  Formula invariant() override {
    Formulas& formulas = problem_.automaton.formulas();
    std::vector<Formula> reached;
    std::vector<Formula> states;
    for (std::uint32_t set = 0; set < sets_.size(); ++set) {
      states.clear();
      for (const Wire latch : circuit_->latches()) {
        states.push_back(dual_if(!contains(sets_[set], latch), circuit_->configuration(latch)));
      }
      reached.push_back(formulas.conjoin(states));
    }
    return circuit_->under_constraint(formulas.disjoin(reached));
  }

  void report(Stats& stats) const override { stats.explored += sets_.size(); }

 private:
  // A set accepts `letter`, followed by the word of the set `rest`.
  struct Arrival {
    Letter letter;
    std::uint32_t rest;
  };

  const Gates& gates() const { return circuit_->gates(); }

  bool contains(std::span<const std::uint64_t> set, Wire latch) const {
    const std::uint32_t number = gates().number(latch);
    return ((set[number / 64] >> (number % 64) & 1) != 0) != is_negated(latch);
  }

  // Adds the set of the latches that `is_member` picks. True if it is new and satisfies the goal.
  template <typename IsMember>
  bool reach(Arrival arrival, IsMember&& is_member) {
    budget_.poll(1 + circuit_->latches().size() / 8);
    scratch_.assign(circuit_->latches().size() / 64 + 1, 0);
    std::size_t number = 0;
    for (const Wire latch : circuit_->latches()) {
      scratch_[number / 64] |= std::uint64_t{is_member(latch)} << (number % 64);
      ++number;
    }
    if (sets_.intern(scratch_) < origins_.size()) {
      return false;
    }
    origins_.push_back(arrival);
    return std::ranges::all_of(circuit_->goal(),
                               [&](Wire part) { return contains(scratch_, part); });
  }

  Progress start() {
    circuit_.emplace(problem_.automaton, problem_.difference(), Circuit::Inputs::guards);
    if (reach({}, [&](Wire latch) { return circuit_->accepts(latch); })) {
      return Progress::fails;
    }
    values_.resize(gates().size());
    for (std::uint32_t node = 0; node < gates().size(); ++node) {
      if (gates().kind({node << 1}) == Gates::Kind::input) {
        inputs_.push_back({node << 1});
      }
    }
    if (auto classes = algebra_.letter_classes(most_fixed_classes)) {
      has_fixed_letters_ = true;
      use_letters(std::move(*classes));
    }
    return Progress::running;
  }

  void use_letters(std::vector<Letter> letters) {
    letters_ = std::move(letters);
    memberships_.assign((letters_.size() / lanes + 1) * inputs_.size(), 0);
    for (std::size_t index = 0; index < letters_.size(); ++index) {
      budget_.poll(1 + inputs_.size());
      for (std::size_t input = 0; input < inputs_.size(); ++input) {
        const bool fits = algebra_.contains({gates().number(inputs_[input])}, letters_[index]);
        memberships_[index / lanes * inputs_.size() + input] |= std::uint64_t{fits}
                                                                << index % lanes;
      }
    }
  }

  // Once the set is fixed, each transition is a guard. One letter for each class of these.
  std::vector<Letter> letters_before(std::uint32_t set) {
    std::vector<Guard> guards(gates().size());
    const auto guard_at = [&](Wire wire) {
      return is_negated(wire) ? algebra_.negate(guards[node_of(wire)]) : guards[node_of(wire)];
    };
    for (std::uint32_t node = 0; node < gates().size(); ++node) {
      const Wire wire{node << 1};
      if (gates().kind(wire) == Gates::Kind::input) {
        guards[node] = {gates().number(wire)};
      } else if (gates().kind(wire) == Gates::Kind::latch) {
        guards[node] = contains(sets_[set], wire) ? any_letter : no_letter;
      } else {
        guards[node] = any_letter;
        for (const Wire operand : gates().operands(wire)) {
          budget_.poll();
          guards[node] = algebra_.conjoin(guards[node], guard_at(operand));
        }
      }
    }
    std::vector<Guard> splitters{guard_at(circuit_->constraint())};
    for (const Wire latch : circuit_->latches()) {
      splitters.push_back(algebra_.conjoin(splitters[0], guard_at(circuit_->transition(latch))));
    }
    std::vector<Letter> letters;
    const auto classes = representative_letters(algebra_, splitters);
    for (const LetterClass& found : *classes) {
      letters.push_back(found.letter);
    }
    return letters;
  }

  // Puts 64 letters at once in front of the word of `set`. True if that reaches the goal.
  bool prepend_letters(std::uint32_t set, std::size_t first) {
    budget_.poll(1 + (gates().size() + gates().operand_count()) / 8);
    for (std::size_t input = 0; input < inputs_.size(); ++input) {
      values_[node_of(inputs_[input])] = memberships_[first / lanes * inputs_.size() + input];
    }
    gates().simulate(values_);
    for (std::size_t lane = 0; lane < std::min(lanes, letters_.size() - first); ++lane) {
      const auto is_true = [&](Wire wire) {
        return (Gates::value_of(wire, values_) >> lane & 1) != 0;
      };
      if (is_true(circuit_->constraint()) && reach({letters_[first + lane], set}, [&](Wire latch) {
            return is_true(circuit_->transition(latch));
          })) {
        return true;
      }
    }
    return false;
  }

  Problem problem_;
  Algebra& algebra_;
  Budget& budget_;
  std::optional<Circuit> circuit_;
  std::vector<Wire> inputs_;
  bool has_fixed_letters_ = false;
  std::vector<Letter> letters_;
  std::vector<std::uint64_t> memberships_;  // for each 64 letters and each input
  std::vector<std::uint64_t> values_;
  std::vector<std::uint64_t> scratch_;
  RunInterner<std::uint64_t> sets_;
  std::vector<Arrival> origins_;
  std::uint32_t expanded_ = 0;
};

}  // namespace

std::unique_ptr<Engine> make_reverse(const Problem& problem) {
  return std::make_unique<Reverse>(problem);
}

}  // namespace upto
