#include "core/engines/search.h"

#include "core/automata/membership.h"
#include "core/engines/auto/auto.h"
#include "core/engines/engines.h"
#include "core/engines/readable.h"

namespace upto {
namespace {

std::optional<Word> run_to_end(Engine& engine, Budget& budget, Stats& stats, Formula* invariant) {
  std::optional<Word> word;
  try {
    Progress progress = Progress::running;
    while (progress == Progress::running) {
      budget.poll();
      progress = engine.step();
    }
    if (progress == Progress::fails) {
      word = engine.counterexample();
    } else if (invariant != nullptr) {
      *invariant = engine.invariant();
    }
  } catch (...) {
    engine.report(stats);
    throw;
  }
  engine.report(stats);
  return word;
}

// Each side is replayed as it was built, so that no simplification is trusted.
bool is_counterexample(const Problem& problem, const Word& word) {
  const bool in_left = accepts(problem.automaton, problem.left, word);
  const bool in_right = accepts(problem.automaton, problem.right, word);
  return in_left != in_right && (in_left || problem.relation == Problem::Relation::equal);
}

}  // namespace

std::optional<Word> search(const Problem& given, std::string_view engine, Stats& stats,
                           Formula* invariant, const Sharing* sharing) {
  const EngineEntry& entry = engine_named(engine);
  Problem problem = given;
  problem.needs_invariant = invariant != nullptr;
  Budget& budget = problem.automaton.budget();
  stats.engine = entry.name;
  const std::unique_ptr<Engine> running =
      sharing == nullptr ? entry.make(problem) : make_shared_auto(problem, *sharing);
  std::optional<Word> word = run_to_end(*running, budget, stats, invariant);
  if (!word) {
    return word;
  }
  if (problem.shortest && !entry.finds_shortest) {
    word = run_to_end(*make_lazy_antichain(problem), budget, stats, nullptr);
  }
  if (word) {
    make_readable(problem, *word);
  }
  if (!word || !is_counterexample(problem, *word)) {
    throw Error(ErrorKind::internal,
                "the engine " + stats.engine + " gave a counterexample that does not replay");
  }
  return word;
}

}  // namespace upto
