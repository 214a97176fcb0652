// Of the many rules that might cover a language, few matter, and the others only multiply the
// subsets. So a rule joins the search only once it has spoilt a counterexample. A proof that uses
// some of them is a proof for all.
#include "core/engines/lazy/refinement.h"

#include <algorithm>

#include "core/automata/membership.h"
#include "core/engines/engines.h"

namespace upto {
namespace {

std::vector<Formula> rejecting_conjuncts_of(const Formulas& formulas, Formula difference) {
  std::vector<Formula> found;
  if (formulas.kind(difference) == Formulas::Kind::conjunction) {
    const Operands conjuncts = formulas.operands(difference);
    std::copy_if(conjuncts.begin(), conjuncts.end(), std::back_inserter(found),
                 [&](Formula conjunct) { return formulas.has_dual_states(conjunct); });
  }
  return found;
}

class Refinement final : public Engine {
 public:
  explicit Refinement(const Problem& problem)
      : relaxed_(problem), formulas_(problem.automaton.formulas()) {}

  Progress step() override {
    if (search_ == nullptr) {
      relax();
      search_ = make_lazy_antichain(relaxed_);
    }
    const Progress progress = search_->step();
    if (progress != Progress::fails || !restore_conjuncts(search_->counterexample())) {
      return progress;
    }
    search_->report(earlier_);
    search_ = make_lazy_antichain(relaxed_);
    return Progress::running;
  }

  Word counterexample() override { return search_->counterexample(); }
  Formula invariant() override { return search_->invariant(); }

  void report(Stats& stats) const override {
    stats.explored += earlier_.explored;
    if (search_ != nullptr) {
      search_->report(stats);
    }
  }

 private:
  void relax() {
    const Formula difference = relaxed_.difference();
    left_out_ = rejecting_conjuncts_of(formulas_, difference);
    relaxed_.relation = Problem::Relation::subset;
    relaxed_.right = false_formula;
    relaxed_.left =
        left_out_.empty() ? difference : formulas_.rebuild(difference, [&](Formula part) {
          return formulas_.has_dual_states(part) ? true_formula : part;
        });
  }

  // Takes in some that `word` violates: one at first, and more as the rounds go by.
  bool restore_conjuncts(const Word& word) {
    const std::size_t before = restored_;
    std::erase_if(left_out_, [&](Formula conjunct) {
      if (restored_ > before + before / 2 || accepts(relaxed_.automaton, conjunct, word)) {
        return false;
      }
      relaxed_.left = formulas_.conjoin(relaxed_.left, conjunct);
      ++restored_;
      return true;
    });
    return restored_ > before;
  }

  Problem relaxed_;
  Formulas& formulas_;
  std::vector<Formula> left_out_;
  std::size_t restored_ = 0;
  std::unique_ptr<Engine> search_;
  Stats earlier_;
};

}  // namespace

std::size_t rejecting_conjuncts(const Problem& problem) {
  return rejecting_conjuncts_of(problem.automaton.formulas(), problem.difference()).size();
}

std::unique_ptr<Engine> make_refining_antichain(const Problem& problem) {
  return std::make_unique<Refinement>(problem);
}

}  // namespace upto
