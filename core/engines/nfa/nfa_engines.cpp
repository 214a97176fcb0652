// The engines for problems between NFAs, and when `auto` uses them.
//
// Both sides become one table over classes of letters, less the states that accept nothing. The
// two sides of a real problem are often nearly the same automaton, and once their bisimilar states
// are merged, most claims read "p is in a set that holds p". But most false claims fail sooner than
// states can be merged, so the search first runs on the table as it is, for about that long.
#include "core/automata/nfa_conversion.h"
#include "core/base/bounded_work.h"
#include "core/engines/auto/plans.h"
#include "core/engines/engines.h"
#include "core/engines/nfa/inclusion_search.h"
#include "core/engines/reduce/bisimulation.h"

namespace upto {
namespace {

// A simulation takes the square of this, in bits.
constexpr std::uint32_t most_simulated_states = 30'000;
// The work that may go into turning another kind of problem into NFAs.
constexpr std::uint64_t most_expansion_work = 4'000'000;
// Merging usually takes a tenth of this.
constexpr std::uint64_t most_merging_work_a_move = 300;

struct NfaSides {
  Formula left;
  Formula right;
};

// An inclusion in the form that leaves the fewest complements: `minus`, `not` and `universal` all
// put them among the conjuncts of the difference.
NfaSides sides_of(const Problem& problem) {
  if (problem.relation == Problem::Relation::equal) {
    return {problem.left, problem.right};
  }
  Formulas& formulas = problem.automaton.formulas();
  std::vector<Formula> kept;
  std::vector<Formula> removed = disjuncts_of(formulas, problem.right);
  for (const Formula negation : disjuncts_of(formulas, dual(problem.left))) {
    if (formulas.has_dual_states(negation)) {
      kept.push_back(dual(negation));
    } else {
      removed.push_back(negation);
    }
  }
  const auto complements = std::partition(removed.begin(), removed.end(), [&](Formula part) {
    return formulas.has_plain_states(part) || !formulas.has_dual_states(part);
  });
  std::transform(complements, removed.end(), std::back_inserter(kept), dual);
  removed.erase(complements, removed.end());
  return {formulas.conjoin(kept), formulas.disjoin(removed)};
}

// The moves in the tables that the two sides are unions of states of, if they are.
std::optional<std::size_t> table_size_of(const Problem& problem) {
  const NfaSides sides = sides_of(problem);
  FlatMap<bool> counted;
  std::optional<std::size_t> size;
  for (const Formula side : {sides.left, sides.right}) {
    for (const Formula part : disjuncts_of(problem.automaton.formulas(), side)) {
      const NfaSource* source = nfa_source_of(problem.automaton, part);
      if (source == nullptr && part != true_formula) {
        return std::nullopt;
      }
      if (source != nullptr && counted.try_insert(reinterpret_cast<std::uintptr_t>(source), true)) {
        size = size.value_or(0) + source->table().moves.size();
      }
    }
  }
  return size;
}

struct NfaMethod {
  std::unique_ptr<InclusionSearch> (*make_search)(SubsetAutomaton& subsets, bool shortest);
  bool simulates;
  EngineFactory make_lazy;  // for a problem whose tables would be too large
};

class NfaEngine : public Engine {
 public:
  NfaEngine(const Problem& problem, NfaMethod method)
      : problem_(problem),
        method_(method),
        algebra_(problem.automaton.algebra()),
        budget_(algebra_.budget()),
        expansion_(problem.automaton) {}

  Progress step() override {
    if (lazy_ != nullptr) {
      return lazy_->step();
    }
    if (search_ == nullptr) {
      start();
      return Progress::running;
    }
    const std::uint64_t work_before = budget_.work();
    const bool advanced = !search_->has_failed() && search_->advance();
    if (!advanced) {
      return search_->has_failed() ? Progress::fails : Progress::holds;
    }
    search_work_ += budget_.work() - work_before;
    if (!is_merged_ && !search_->has_failed() && search_work_ > 2 * nfa_.moves.size()) {
      merge_bisimilar_states();
      start_search();
    }
    return Progress::running;
  }

  Word counterexample() override {
    if (lazy_ != nullptr) {
      return lazy_->counterexample();
    }
    Word word;
    for (const std::uint32_t label : search_->counterexample()) {
      word.push_back(subsets_->nfa().letter(label));
    }
    return word;
  }

  Formula invariant() override;

  void report(Stats& stats) const override {
    stats.explored += earlier_explored_ + (search_ == nullptr ? 0 : search_->explored());
    if (lazy_ != nullptr) {
      lazy_->report(stats);
    } else if (is_merged_) {
      stats.count("merged_states", live_count_ - classes_.count);
    }
  }

 private:
  void start() {
    if (!expand()) {
      lazy_ = method_.make_lazy(problem_);
      return;
    }
    classes_ = StateMap::identity(nfa_.size());
    distances_ = distances_to_acceptance(nfa_, budget_);
    apply(live_states(distances_));
    live_count_ = nfa_.size();
    if (method_.simulates) {
      merge_bisimilar_states();
      merge_similar_states();
    }
    start_search();
  }

  bool expand() {
    const NfaSides sides = sides_of(problem_);
    const auto add_sides = [&] {
      claim_.lower = expansion_.add(sides.left);
      claim_.upper = expansion_.add(sides.right);
      nfa_ = expansion_.take();
    };
    if (!table_size_of(problem_)) {
      return within_work(budget_, most_expansion_work, add_sides);
    }
    add_sides();
    return true;
  }

  void merge_bisimilar_states() {
    StateMap alike = StateMap::identity(nfa_.size());
    within_work(budget_, 100'000 + most_merging_work_a_move * nfa_.moves.size(), [&] {
      Stats unused;
      alike = bisimilar_states(nfa_, algebra_, quickest_bisimulation(nfa_, algebra_), unused);
    });
    apply(alike);
    is_merged_ = true;
  }

  void merge_similar_states() {
    if (nfa_.size() > most_simulated_states) {
      return;
    }
    if (const std::optional<LetterNfa> letters = LetterNfa::of(nfa_, algebra_)) {
      const Simulation preorder = Simulation::of(*letters, budget_);
      const StateMap equivalence = preorder.equivalence(budget_);
      order_ = preorder.on_classes(equivalence, budget_);
      apply(equivalence);
    }
  }

  // Only states of one language are ever merged, so distances carry over.
  void apply(const StateMap& map) {
    if (map.count == nfa_.size()) {
      return;
    }
    std::vector<std::uint32_t> distances(map.count);
    for (std::uint32_t state = 0; state < nfa_.size(); ++state) {
      if (map.image[state] != no_state) {
        distances[map.image[state]] = distances_[state];
      }
    }
    distances_ = std::move(distances);
    nfa_ = quotient(nfa_, map, budget_);
    classes_ = classes_.then(map);
  }

  void start_search() {
    if (search_ != nullptr && subsets_->nfa().size() == nfa_.size()) {
      return;
    }
    earlier_explored_ += search_ == nullptr ? 0 : search_->explored();
    search_.reset();
    std::optional<LetterNfa> letters = LetterNfa::of(nfa_, algebra_);
    if (!letters) {
      lazy_ = method_.make_lazy(problem_);
      return;
    }
    subsets_.emplace(std::move(*letters), distances_, order_ ? &*order_ : nullptr, budget_);
    search_ = method_.make_search(*subsets_, problem_.shortest);
    const Inclusion claim{classes_.image_of(claim_.lower), classes_.image_of(claim_.upper)};
    search_->claim(claim);
    if (problem_.relation == Problem::Relation::equal) {
      search_->claim({claim.upper, claim.lower});
    }
  }

  Problem problem_;
  NfaMethod method_;
  Algebra& algebra_;
  Budget& budget_;
  NfaExpansion expansion_;
  Inclusion claim_;   // between the expansion's states
  StateMap classes_;  // from those to the states of `nfa_`
  Nfa nfa_;
  std::vector<std::uint32_t> distances_;
  std::optional<Simulation> order_;
  std::optional<SubsetAutomaton> subsets_;
  std::unique_ptr<InclusionSearch> search_;
  std::unique_ptr<Engine> lazy_;
  bool is_merged_ = false;
  std::uint32_t live_count_ = 0;
  std::uint64_t search_work_ = 0;
  std::uint64_t earlier_explored_ = 0;
};

// The search's lemmas, with all that it relied on: dead states are false, merged ones are equal,
// and a state implies those that simulate it.
Formula NfaEngine::invariant() {
  if (lazy_ != nullptr) {
    return lazy_->invariant();
  }
  Formulas& formulas = problem_.automaton.formulas();
  std::vector<Formula> facts;
  const auto imply = [&](Formula premise, Formula conclusion) {
    budget_.poll();
    facts.push_back(formulas.disjoin(dual(premise), conclusion));
  };
  std::vector<Formula> meanings(classes_.count);
  for (std::uint32_t state = 0; state < classes_.image.size(); ++state) {
    const Formula own = expansion_.formula_of(state);
    const std::uint32_t image = classes_.image[state];
    if (image == no_state) {
      imply(own, false_formula);
    } else if (meanings[image].valid()) {
      imply(own, meanings[image]);
      imply(meanings[image], own);
    } else {
      meanings[image] = own;
    }
  }
  for (std::uint32_t state = 0; order_ && state < classes_.count; ++state) {
    subsets_->sets().for_each(subsets_->above(state), [&](std::uint32_t upper) {
      imply(meanings[state], meanings[upper]);
    });
  }
  const auto union_of_states = [&](const StateList& states) {
    std::vector<Formula> parts;
    for (const std::uint32_t state : states) {
      parts.push_back(meanings[state]);
    }
    return formulas.disjoin(parts);
  };
  search_->for_each_lemma([&](const Inclusion& lemma) {
    const Formula lower = union_of_states(lemma.lower);
    imply(lower, union_of_states(lemma.upper));
  });
  return formulas.conjoin(facts);
}

std::unique_ptr<Engine> make_for_tables(const Problem& problem, NfaMethod method) {
  return table_size_of(problem) ? std::make_unique<NfaEngine>(problem, method)
                                : method.make_lazy(problem);
}

// The other engines list the classes of letters, whereas a solver chooses one.
std::unique_ptr<Engine> make_pdr_for_many_classes(const Problem& problem) {
  if (LetterNfa::has_few_classes(problem.automaton.algebra())) {
    throw Error(ErrorKind::unsupported, "the classes of letters are few");
  }
  return make_pdr(problem);
}

}  // namespace

std::unique_ptr<Engine> make_antichain(const Problem& problem) {
  return make_for_tables(problem, {make_antichain_search, false, make_lazy_antichain});
}

std::unique_ptr<Engine> make_congruence(const Problem& problem) {
  return make_for_tables(problem, {make_saturation_search, false, make_lazy_congruence});
}

std::unique_ptr<Engine> make_antichain_simulation(const Problem& problem) {
  return std::make_unique<NfaEngine>(problem,
                                     NfaMethod{make_antichain_search, true, make_lazy_antichain});
}

Plan plan_for_nfas(const Problem& problem) {
  const std::optional<std::size_t> size = table_size_of(problem);
  if (!size) {
    return {};
  }
  // Antichains win on large tables, whose sets are sparse, and their first turn is long enough to
  // merge states. Saturation wins where a small table has dense sets.
  const std::uint64_t slice = 20'000 + 40 * *size;
  return {{"antichain", make_antichain, 5'000 + 60 * *size, 0, true},
          {"congruence", make_congruence, 100'000 + 30 * *size, 0, true},
          {"antichain-simulation", make_antichain_simulation, slice / 2, 1, true},
          {"reverse", make_reverse, slice / 16, 5, true},
          {"pdr", make_pdr, slice / 16, 6, true},
          {"pdr", make_pdr_for_many_classes, 10 * slice, 0, true}};
}

}  // namespace upto
