// All the conjuncts are built once, into one automaton, so each search reuses the work of the last.
#include "core/engines/conflict.h"

#include <numeric>

#include "core/automata/builder.h"
#include "core/base/minimal_subset.h"
#include "core/engines/search.h"

namespace upto {

Conflict find_conflict(const LanguagePointer& language, const std::string& engine, Budget& budget) {
  std::vector<Conjunct> conjuncts = language->conjuncts();
  if (conjuncts.empty()) {
    conjuncts.push_back({"", language});
  }
  std::vector<std::size_t> chosen(conjuncts.size());
  std::iota(chosen.begin(), chosen.end(), 0);

  Conflict conflict;
  try {
    Builder builder(language->declaration(), budget);
    std::vector<Formula> configurations;
    for (const Conjunct& conjunct : conjuncts) {
      configurations.push_back(builder.build(*conjunct.language));
    }
    const Formula universe = builder.rules().universe(builder);
    Stepper stepper(builder.automaton());
    shrink_to_minimal(chosen, [&](std::span<const std::size_t> some) {
      std::vector<Formula> parts{universe};
      for (const std::size_t index : some) {
        parts.push_back(configurations[index]);
      }
      const Problem problem{builder.automaton(), stepper, Problem::Relation::subset,
                            builder.formulas().conjoin(parts), false_formula};
      Stats stats;
      return !search(problem, engine, stats).has_value();
    });
  } catch (const Stopped& stopped) {
    if (stopped.reason() == StopReason::cancelled) {
      throw;
    }
    conflict.minimal = false;
  }

  std::ranges::sort(chosen);
  for (const std::size_t index : chosen) {
    conflict.members.push_back({index, std::move(conjuncts[index].text)});
  }
  return conflict;
}

}  // namespace upto
