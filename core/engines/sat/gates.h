// A combinational circuit of conjunctions and negations.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/base/handle.h"

namespace upto {

// A node, or in the lowest bit its negation.
using Wire = Handle<struct WireTag>;

inline constexpr Wire true_wire{0};
inline constexpr Wire false_wire{1};

constexpr Wire operator!(Wire wire) {
  return {wire.id ^ 1};
}
constexpr Wire negated_if(bool condition, Wire wire) {
  return condition ? !wire : wire;
}
constexpr bool is_negated(Wire wire) {
  return (wire.id & 1) != 0;
}
constexpr std::uint32_t node_of(Wire wire) {
  return wire.id >> 1;
}

class Gates {
 public:
  enum class Kind : std::uint8_t { conjunction, input, latch };

  // `number` is the caller's own.
  Wire add_source(Kind kind, std::uint32_t number);
  Wire conjoin(std::span<const Wire> operands);
  Wire conjoin(Wire left, Wire right);
  Wire disjoin(Wire left, Wire right) { return !conjoin(!left, !right); }
  // Counts a use of `wire` from outside the circuit.
  void use(Wire wire);

  Kind kind(Wire wire) const { return nodes_[node_of(wire)].kind; }
  std::uint32_t number(Wire source) const { return nodes_[node_of(source)].first_or_number; }
  // Whatever the wire's own sign.
  std::span<const Wire> operands(Wire conjunction) const {
    const Node& node = nodes_[node_of(conjunction)];
    return std::span(operands_).subspan(node.first_or_number, node.count);
  }
  bool is_shared(Wire wire) const { return nodes_[node_of(wire)].uses > 1; }
  bool reads_latches(Wire wire) const { return nodes_[node_of(wire)].reads_latches; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(nodes_.size()); }
  std::size_t operand_count() const { return operands_.size(); }

  // Runs 64 cases at once. `values` has a word for each node, and those of the sources are set.
  void simulate(std::span<std::uint64_t> values) const;
  static std::uint64_t value_of(Wire wire, std::span<const std::uint64_t> values) {
    return is_negated(wire) ? ~values[node_of(wire)] : values[node_of(wire)];
  }

 private:
  struct Node {
    Kind kind = Kind::conjunction;
    bool reads_latches = false;
    std::uint8_t uses = 0;  // saturates at 2
    std::uint32_t first_or_number = 0;
    std::uint32_t count = 0;
  };

  std::vector<Node> nodes_{Node{}};
  std::vector<Wire> operands_;
};

}  // namespace upto
