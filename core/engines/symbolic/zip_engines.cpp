// The engines `pairs` and `union-find`. The forest is symmetric, so inclusion is x + y ≡ y.
#include "core/automata/configuration_machine.h"
#include "core/automata/guarded_strings.h"
#include "core/engines/engines.h"
#include "core/engines/symbolic/zip_search.h"

namespace upto {
namespace {

class ZipEngine final : public Engine {
 public:
  ZipEngine(const Problem& problem, ZipMemory memory) : problem_(problem), memory_(memory) {}

  Progress step() override {
    if (!search_) {
      start();
    }
    ZipSearch& search = recovery_ ? *recovery_ : *search_;
    const Progress progress = search.step();
    if (progress != Progress::fails || follow_path(search)) {
      return progress;
    }
    // The verdict is known, but the forest's path is no counterexample.
    recovery_.emplace(*machine_, ZipMemory::pairs, left_, right_);
    return Progress::running;
  }

  Word counterexample() override { return word_; }

  Formula invariant() override {
    Formulas& formulas = problem_.automaton.formulas();
    std::vector<Formula> equations;
    for (const ZipSearch::Pair& pair : search_->pairs()) {
      equations.push_back(formulas.equate(ConfigurationMachine::configuration_of(pair.left),
                                          ConfigurationMachine::configuration_of(pair.right)));
    }
    return formulas.conjoin(equations);
  }

  void report(Stats& stats) const override {
    const std::uint64_t tests =
        (search_ ? search_->output_tests() : 0) + (recovery_ ? recovery_->output_tests() : 0);
    stats.explored += tests;
    stats.count("output_tests", tests);
  }

 private:
  void start() {
    Automaton& automaton = problem_.automaton;
    const auto [left, right] = problem_.as_equality();
    left_ = ConfigurationMachine::state_of(left);
    right_ = ConfigurationMachine::state_of(right);
    auto* programs = dynamic_cast<GuardedStringAlgebra*>(&automaton.algebra());
    // An invariant must also cover what follows a closing letter.
    if (programs != nullptr && !problem_.needs_invariant && has_only_runs(automaton, left) &&
        has_only_runs(automaton, right)) {
      machine_ = std::make_unique<RunMachine>(automaton, *programs);
    } else {
      machine_ = std::make_unique<ConfigurationMachine>(automaton);
    }
    search_.emplace(*machine_, memory_, left_, right_);
  }

  // Makes a counterexample of the path's first prefix that tells the two sides apart, if any does.
  bool follow_path(const ZipSearch& search) {
    std::uint32_t left = left_;
    std::uint32_t right = right_;
    word_.clear();
    const auto differ = [&] {
      const std::uint32_t output = machine_->output(left);
      return output != machine_->output(right);
    };
    for (const std::span<const Variable> letter : search.path()) {
      if (differ()) {
        break;
      }
      left = machine_->next(left, letter);
      right = machine_->next(right, letter);
      word_.push_back(machine_->letter(letter));
    }
    if (!differ()) {
      return false;
    }
    const Word ending = machine_->ending(left, right);
    word_.insert(word_.end(), ending.begin(), ending.end());
    return true;
  }

  Problem problem_;
  ZipMemory memory_;
  std::unique_ptr<ConfigurationMachine> machine_;
  std::uint32_t left_ = 0;
  std::uint32_t right_ = 0;
  std::optional<ZipSearch> search_;
  std::optional<ZipSearch> recovery_;
  Word word_;
};

}  // namespace

std::unique_ptr<Engine> make_pairs(const Problem& problem) {
  return std::make_unique<ZipEngine>(problem, ZipMemory::pairs);
}

std::unique_ptr<Engine> make_union_find(const Problem& problem) {
  return std::make_unique<ZipEngine>(problem, ZipMemory::forest);
}

}  // namespace upto
