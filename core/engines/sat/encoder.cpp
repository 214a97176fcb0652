#include "core/engines/sat/encoder.h"

#include <algorithm>
#include <utility>

namespace upto {
namespace {

// Distributing a clause over a conjunction copies it, so only short ones are.
constexpr std::size_t most_copied_literals = 4;

std::uint8_t sign_bit(Wire wire) {
  return is_negated(wire) ? 2 : 1;
}

}  // namespace

Encoder::Encoder(const Circuit& circuit, SatSolver& solver, Budget& budget)
    : circuit_(circuit),
      gates_(circuit.gates()),
      solver_(solver),
      budget_(budget),
      explained_in_(2 * std::size_t{gates_.size()}) {}

int Encoder::literal(std::uint32_t frame, Wire wire) {
  open_frames_through(frame);
  const int declared = declare(frame, wire);
  define_pending();
  return declared;
}

void Encoder::require(std::uint32_t frame, Wire wire, std::initializer_list<int> excuses) {
  open_frames_through(frame);
  clause_.assign(excuses);
  imply(frame, wire);
  clause_.clear();
  define_pending();
}

std::vector<Encoder::LatchUse> Encoder::take_new_latches() {
  return std::exchange(new_latches_, {});
}

int Encoder::declare(std::uint32_t frame, Wire wire) {
  const int variable =
      variables_.memoised(pair_key(frame, node_of(wire)), [&] { return solver_.fresh_variable(); });
  if (static_cast<std::size_t>(variable) >= signs_.size()) {
    signs_.resize(2 * static_cast<std::size_t>(variable));
  }
  const int declared = is_negated(wire) ? -variable : variable;
  if ((signs_[variable] & sign_bit(wire)) == 0) {
    signs_[variable] |= sign_bit(wire);
    if (gates_.kind(wire) == Gates::Kind::conjunction) {
      pending_.push_back({frame, wire, declared});
    } else if (gates_.kind(wire) == Gates::Kind::latch) {
      new_latches_.push_back({wire, declared});
    }
  }
  return declared;
}

void Encoder::define_pending() {
  while (!pending_.empty()) {
    const Definition next = pending_.back();
    pending_.pop_back();
    clause_.assign({-next.literal});
    imply_gate(next.frame, next.gate);
  }
  clause_.clear();
}

bool Encoder::is_private_gate(Wire wire) const {
  return gates_.kind(wire) == Gates::Kind::conjunction && !gates_.is_shared(wire);
}

// Adds clauses that say: one of the literals in `clause_`, or `wire`.
void Encoder::imply(std::uint32_t frame, Wire wire) {
  budget_.poll();
  if (is_private_gate(wire) || node_of(wire) == node_of(true_wire)) {
    imply_gate(frame, wire);
    return;
  }
  clause_.push_back(declare(frame, wire));
  solver_.add(clause_);
  clause_.pop_back();
}

void Encoder::imply_gate(std::uint32_t frame, Wire gate) {
  const std::span<const Wire> operands = gates_.operands(gate);
  if (!is_negated(gate)) {
    for (const Wire operand : operands) {
      imply(frame, operand);
    }
    return;
  }
  const std::size_t base = clause_.size();
  const bool is_short = base + operands.size() <= most_copied_literals + 1;
  Wire distributed;
  for (const Wire operand : operands) {
    if (is_short && !distributed.valid() && is_private_gate(operand)) {
      distributed = !operand;
    } else {
      clause_.push_back(declare(frame, !operand));
    }
  }
  if (distributed.valid()) {
    imply(frame, distributed);
  } else {
    solver_.add(clause_);
  }
  clause_.resize(base);
}

void Encoder::open_frames_through(std::uint32_t frame) {
  for (; frame_count_ <= frame; ++frame_count_) {
    for (const std::vector<Wire>& inputs : impossible_inputs_) {
      forbid(frame_count_, inputs);
    }
  }
}

void Encoder::forbid(std::uint32_t frame, std::span<const Wire> inputs) {
  std::vector<int> clause;
  for (const Wire input : inputs) {
    clause.push_back(declare(frame, !input));
  }
  solver_.add(clause);
}

int Encoder::literal_if_encoded(std::uint32_t frame, Wire wire) const {
  const int* variable = variables_.find(pair_key(frame, node_of(wire)));
  if (variable == nullptr || (signs_[*variable] & sign_bit(wire)) == 0) {
    return 0;
  }
  return is_negated(wire) ? -*variable : *variable;
}

// Whether the model vouches for `wire`, which is an operand of an encoded gate.
bool Encoder::holds(std::uint32_t frame, Wire wire) const {
  budget_.poll();
  if (const int encoded = literal_if_encoded(frame, wire)) {
    return solver_.is_true(encoded);
  }
  if (!is_private_gate(wire)) {
    return false;
  }
  const std::span<const Wire> operands = gates_.operands(wire);
  return is_negated(wire)
             ? std::ranges::any_of(operands, [&](Wire part) { return holds(frame, !part); })
             : std::ranges::all_of(operands, [&](Wire part) { return holds(frame, part); });
}

// The true alternative that leaves the least to the rest of the word.
Wire Encoder::best_alternative(std::uint32_t frame, Wire disjunction) const {
  const std::span<const Wire> operands = gates_.operands(disjunction);
  for (const Wire operand : operands) {
    if (explained_in_[(!operand).id] == explanation_) {
      return !operand;
    }
  }
  Wire best;
  int best_cost = 4;
  for (const Wire operand : operands) {
    const Wire alternative = !operand;
    int cost = is_negated(alternative) ? 0 : 1;
    if (gates_.reads_latches(alternative)) {
      const bool is_latch = gates_.kind(alternative) == Gates::Kind::latch;
      cost = is_latch && circuit_.accepts(alternative) ? 2 : 3;
    }
    if (cost < best_cost && holds(frame, alternative)) {
      best = alternative;
      best_cost = cost;
    }
  }
  if (!best.valid()) {
    throw Error(ErrorKind::internal, "the SAT solver's model satisfies no alternative of a gate");
  }
  return best;
}

std::optional<Encoder::Step> Encoder::explain(std::uint32_t frame, std::span<const Wire> latches) {
  ++explanation_;
  Step step;
  std::vector<Wire> inputs;
  std::vector<Wire> needed{circuit_.constraint()};
  for (const Wire latch : latches) {
    needed.push_back(circuit_.transition(latch));
  }
  // Choices wait until all that is forced is known, which often settles them.
  std::vector<Wire> choices;
  while (!needed.empty() || !choices.empty()) {
    budget_.poll();
    std::vector<Wire>& source = needed.empty() ? choices : needed;
    const Wire wire = needed.empty() ? best_alternative(frame, choices.back()) : needed.back();
    source.pop_back();
    if (std::exchange(explained_in_[wire.id], explanation_) == explanation_) {
      continue;
    }
    if (gates_.kind(wire) != Gates::Kind::conjunction) {
      (gates_.kind(wire) == Gates::Kind::input ? inputs : step.latches).push_back(wire);
    } else if (is_negated(wire)) {
      choices.push_back(wire);
    } else {
      needed.insert(needed.end(), gates_.operands(wire).begin(), gates_.operands(wire).end());
    }
  }

  if (const std::optional<Letter> letter = circuit_.letters().decode(inputs)) {
    step.letter = *letter;
    std::ranges::sort(step.latches);
    return step;
  }
  for (std::uint32_t other = 0; other < frame_count_; ++other) {
    forbid(other, inputs);
  }
  impossible_inputs_.push_back(std::move(inputs));
  return std::nullopt;
}

}  // namespace upto
