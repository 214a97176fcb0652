#include "core/engines/sat/gates.h"

#include <algorithm>

namespace upto {

Wire Gates::add_source(Kind kind, std::uint32_t number) {
  nodes_.push_back({.kind = kind, .reads_latches = kind == Kind::latch, .first_or_number = number});
  return {(size() - 1) << 1};
}

Wire Gates::conjoin(std::span<const Wire> operands) {
  if (std::ranges::find(operands, false_wire) != operands.end()) {
    return false_wire;
  }
  const auto is_open = [](Wire wire) { return wire != true_wire; };
  Node gate{.first_or_number = static_cast<std::uint32_t>(operands_.size()),
            .count = static_cast<std::uint32_t>(std::ranges::count_if(operands, is_open))};
  if (gate.count < 2) {
    return gate.count == 0 ? true_wire : *std::ranges::find_if(operands, is_open);
  }
  for (const Wire operand : operands) {
    if (is_open(operand)) {
      operands_.push_back(operand);
      gate.reads_latches |= reads_latches(operand);
      use(operand);
    }
  }
  nodes_.push_back(gate);
  return {(size() - 1) << 1};
}

Wire Gates::conjoin(Wire left, Wire right) {
  const Wire both[] = {left, right};
  return conjoin(both);
}

void Gates::use(Wire wire) {
  std::uint8_t& uses = nodes_[node_of(wire)].uses;
  uses += uses < 2 ? 1 : 0;
}

void Gates::simulate(std::span<std::uint64_t> values) const {
  for (std::uint32_t node = 0; node < size(); ++node) {
    if (nodes_[node].kind == Kind::conjunction) {
      std::uint64_t all = ~std::uint64_t{0};
      for (const Wire operand : operands({node << 1})) {
        all &= value_of(operand, values);
      }
      values[node] = all;
    }
  }
}

}  // namespace upto
