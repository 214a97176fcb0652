#include "core/engines/sat/dead_latches.h"

#include <algorithm>
#include <utility>

namespace upto {
namespace {

// The latches that the goal depends on, each under the signs in which it does.
std::vector<Wire> latches_in_use(const Circuit& circuit, Budget& budget) {
  const Gates& gates = circuit.gates();
  std::vector<Wire> found;
  std::vector<bool> seen(2 * std::size_t{gates.size()});
  std::vector<Wire> waiting(circuit.goal().begin(), circuit.goal().end());
  waiting.push_back(circuit.constraint());
  while (!waiting.empty()) {
    budget.poll();
    const Wire wire = waiting.back();
    waiting.pop_back();
    if (seen[wire.id] || !gates.reads_latches(wire)) {
      continue;
    }
    seen[wire.id] = true;
    if (gates.kind(wire) == Gates::Kind::latch) {
      found.push_back(wire);
      waiting.push_back(circuit.transition(wire));
      continue;
    }
    for (const Wire operand : gates.operands(wire)) {
      waiting.push_back(negated_if(is_negated(wire), operand));
    }
  }
  return found;
}

}  // namespace

// Where guards are inputs, the solver may choose a letter that does not exist. That only strikes
// off more latches.
DeadLatches::DeadLatches(const Circuit& circuit, Budget& budget)
    : circuit_(circuit), solver_(budget), is_suspect_(2 * std::size_t{circuit.gates().size()}) {
  Encoder encoder(circuit, solver_, budget);
  encoder.require(0, circuit.constraint(), {});
  for (const Wire latch : latches_in_use(circuit, budget)) {
    const int is_true = encoder.literal(0, latch);
    at_end_.push_back(circuit.accepts(latch) ? is_true : -is_true);
    suspects_.push_back({latch, encoder.literal(0, circuit.transition(latch)), is_true});
    is_suspect_[latch.id] = true;
  }
  // Subformulas are older than their parents, so the end of a chain comes first.
  std::ranges::sort(suspects_, {},
                    [&](const Suspect& suspect) { return circuit.configuration(suspect.latch); });
  // The newest variables are decided first, so each model strikes off as many as it can.
  std::vector<int> some_is_chosen;
  for (Suspect& suspect : suspects_) {
    suspect.is_chosen = solver_.fresh_variable();
    solver_.add({-suspect.is_chosen, suspect.becomes_true});
    solver_.prefer(suspect.is_chosen);
    some_is_chosen.push_back(suspect.is_chosen);
  }
  solver_.add(some_is_chosen);
}

bool DeadLatches::refine() {
  if (is_last_step_) {
    std::ranges::for_each(at_end_, [&](int value) { solver_.assume(value); });
  } else {
    std::ranges::for_each(suspects_, [&](const Suspect& dead) { solver_.assume(-dead.is_true); });
  }
  if (!solver_.satisfiable()) {
    return !std::exchange(is_last_step_, false);
  }
  std::vector<int> struck_off;
  std::erase_if(suspects_, [&](const Suspect& suspect) {
    const bool is_live =
        solver_.is_true(suspect.becomes_true) || only_passes_on_live_latches(suspect.latch);
    if (is_live) {
      is_suspect_[suspect.latch.id] = false;
      struck_off.push_back(suspect.is_chosen);
    }
    return is_live;
  });
  for (const int literal : struck_off) {
    solver_.add({-literal});
  }
  return false;
}

// So that X X … X a takes one call, and not one for each X.
bool DeadLatches::only_passes_on_live_latches(Wire latch) const {
  const Gates& gates = circuit_.gates();
  const auto is_live_latch = [&](Wire wire) {
    return gates.kind(wire) == Gates::Kind::latch && !is_suspect_[wire.id];
  };
  const Wire transition = circuit_.transition(latch);
  if (gates.kind(transition) != Gates::Kind::conjunction) {
    return is_live_latch(transition);
  }
  return !is_negated(transition) && std::ranges::all_of(gates.operands(transition), is_live_latch);
}

std::vector<Wire> DeadLatches::latches() const {
  std::vector<Wire> dead;
  for (const Suspect& suspect : suspects_) {
    dead.push_back(suspect.latch);
  }
  return dead;
}

}  // namespace upto
