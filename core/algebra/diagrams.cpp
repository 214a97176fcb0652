// Bryant, "Graph-Based Algorithms for Boolean Function Manipulation"; Brace, Rudell and Bryant,
// "Efficient Implementation of a BDD Package". There are no complement edges, as a leaf may hold
// any value.
#include "core/algebra/diagrams.h"

#include <utility>

namespace upto {
namespace {

constexpr std::uint32_t unreachable = 0x7FFFFFFF;
constexpr std::uint32_t most_diagram_nodes = 1U << 30;
constexpr std::uint32_t exists_mark = 1U << 30;
constexpr std::uint32_t restrict_mark = 1U << 31;
constexpr std::size_t first_table_size = 256;

std::uint64_t hash_of_triple(std::uint32_t first, std::uint32_t second, std::uint32_t third) {
  return hash_combine(hash_combine(1, pair_key(first, second)), third);
}

}  // namespace

Diagrams::Diagrams(Budget& budget)
    : budget_(budget), table_(first_table_size), cache_(first_table_size) {
  nodes_.reserve(first_table_size / 2);
  leaf(0);
  leaf(1);
}

Diagram Diagrams::intern(const Node& fresh) {
  if (2 * nodes_.size() >= table_.size()) {
    grow_table();
  }
  const std::size_t mask = table_.size() - 1;
  std::size_t at = hash_of_triple(fresh.low.id, fresh.high.id, fresh.variable) & mask;
  for (; table_[at].valid(); at = (at + 1) & mask) {
    const Node& known = nodes_[table_[at].id];
    if (known.variable == fresh.variable && known.low == fresh.low && known.high == fresh.high) {
      return table_[at];
    }
  }
  nodes_.push_back(fresh);
  table_[at] = Diagram{size() - 1};
  return table_[at];
}

void Diagrams::grow_table() {
  if (size() >= most_diagram_nodes) {
    throw Stopped(StopReason::memory);
  }
  const std::size_t capacity = 2 * table_.size();
  budget_.reserve(capacity * sizeof(Diagram) + nodes_.size() * sizeof(Node));
  std::vector<Diagram> larger(capacity);
  for (std::uint32_t id = 0; id < size(); ++id) {
    // Not `poll`: rehashing a large table takes long, but is no part of the search's work.
    if (id % 0x10000 == 0xFFFF) {
      if (const std::optional<StopReason> reason = budget_.exhausted()) {
        throw Stopped(*reason);
      }
    }
    const Node& known = nodes_[id];
    std::size_t at = hash_of_triple(known.low.id, known.high.id, known.variable) & (capacity - 1);
    while (larger[at].valid()) {
      at = (at + 1) & (capacity - 1);
    }
    larger[at] = Diagram{id};
  }
  nodes_.reserve(capacity / 2);
  table_ = std::move(larger);
}

Diagrams::CacheEntry& Diagrams::cache_slot(CacheKey key) {
  return cache_[hash_of_triple(key.first, key.second, key.third) & (cache_.size() - 1)];
}

// The cache forgets, so it doubles whenever it has been overwritten twice, up to a size that
// follows the number of nodes.
Diagram Diagrams::remember(CacheKey key, Diagram result) {
  constexpr std::size_t always_affordable = std::size_t{1} << 18;
  if (++cache_writes_ > 2 * cache_.size() &&
      cache_.size() < std::max(always_affordable, nodes_.size())) {
    budget_.reserve(2 * cache_.size() * sizeof(CacheEntry));
    cache_writes_ = 0;
    for (const CacheEntry& old :
         std::exchange(cache_, std::vector<CacheEntry>(2 * cache_.size()))) {
      cache_slot(old.key) = old;
    }
  }
  cache_slot(key) = {key, result};
  return result;
}

Diagram Diagrams::leaf(std::uint32_t value) {
  return intern({leaf_level, Diagram{value}, Diagram{}, value == 0 ? unreachable : 0});
}

Diagram Diagrams::node(Variable variable, Diagram low, Diagram high) {
  if (low == high) {
    return low;
  }
  const std::uint32_t fewest =
      std::min(nodes_[low.id].fewest_true, nodes_[high.id].fewest_true + 1);
  return intern({variable, low, high, fewest});
}

Diagram Diagrams::literal(Variable variable, bool positive) {
  return positive ? node(variable, false_diagram, true_diagram)
                  : node(variable, true_diagram, false_diagram);
}

Diagram Diagrams::cube(std::vector<Literal> literals) {
  budget_.poll(literals.size());
  std::ranges::sort(literals, std::greater(), &Literal::variable);
  Diagram result = true_diagram;
  for (const Literal next : literals) {
    if (variable(result) != next.variable) {
      result = next.positive ? node(next.variable, false_diagram, result)
                             : node(next.variable, result, false_diagram);
    } else if (branch(result, next.variable, next.positive) == false_diagram) {
      return false_diagram;
    }
  }
  return result;
}

Diagram Diagrams::if_then_else(Diagram condition, Diagram then, Diagram otherwise) {
  if (condition == true_diagram || then == otherwise) {
    return then;
  }
  if (condition == false_diagram) {
    return otherwise;
  }
  then = then == condition ? true_diagram : then;
  otherwise = otherwise == condition ? false_diagram : otherwise;
  if (then == true_diagram && otherwise == false_diagram) {
    return condition;
  }
  budget_.poll();
  const CacheKey key{condition.id, then.id, otherwise.id};
  if (const CacheEntry& entry = cache_slot(key); entry.key == key) {
    return entry.result;
  }
  const Variable top = std::min({variable(condition), variable(then), variable(otherwise)});
  const auto half = [&](bool side) {
    return if_then_else(branch(condition, top, side), branch(then, top, side),
                        branch(otherwise, top, side));
  };
  const Diagram new_low = half(false);
  const Diagram new_high = half(true);
  return remember(key, node(top, new_low, new_high));
}

Diagram Diagrams::conjoin(Diagram left, Diagram right) {
  return if_then_else(std::min(left, right), std::max(left, right), false_diagram);
}

Diagram Diagrams::disjoin(Diagram left, Diagram right) {
  return if_then_else(std::min(left, right), true_diagram, std::max(left, right));
}

void Diagrams::sort_deepest_first(std::vector<Diagram>& operands) const {
  budget_.poll(operands.size());
  std::ranges::sort(operands, std::greater(),
                    [&](Diagram operand) { return pair_key(variable(operand), operand.id); });
}

Diagram Diagrams::conjoin(std::vector<Diagram> operands) {
  sort_deepest_first(operands);
  Diagram result = true_diagram;
  for (const Diagram operand : operands) {
    result = conjoin(operand, result);
  }
  return result;
}

Diagram Diagrams::disjoin(std::vector<Diagram> operands) {
  sort_deepest_first(operands);
  Diagram result = false_diagram;
  for (const Diagram operand : operands) {
    result = disjoin(operand, result);
  }
  return result;
}

Diagram Diagrams::exists_both(Diagram variables, Diagram left, Diagram right) {
  if (right < left) {
    std::swap(left, right);
  }
  if (left == false_diagram || right == true_diagram) {
    return left;
  }
  budget_.poll();
  const Variable top = std::min(variable(left), variable(right));
  while (variable(variables) < top) {
    budget_.poll();
    variables = high(variables);
  }
  if (variables == true_diagram) {
    return conjoin(left, right);
  }
  const CacheKey key{variables.id | exists_mark, left.id, right.id};
  if (const CacheEntry& entry = cache_slot(key); entry.key == key) {
    return entry.result;
  }
  const auto half = [&](bool side) {
    return exists_both(variables, branch(left, top, side), branch(right, top, side));
  };
  const Diagram new_low = half(false);
  if (variable(variables) != top) {
    return remember(key, node(top, new_low, half(true)));
  }
  return remember(key, new_low == true_diagram ? new_low : disjoin(new_low, half(true)));
}

Diagram Diagrams::restrict(Diagram diagram, Diagram cube) {
  while (!is_leaf(diagram) && variable(cube) <= variable(diagram)) {
    budget_.poll();
    const bool positive = low(cube) == false_diagram;
    diagram = branch(diagram, variable(cube), positive);
    cube = positive ? high(cube) : low(cube);
  }
  if (is_leaf(diagram) || is_leaf(cube)) {
    return diagram;
  }
  budget_.poll();
  const CacheKey key{cube.id | restrict_mark, diagram.id, 0};
  if (const CacheEntry& entry = cache_slot(key); entry.key == key) {
    return entry.result;
  }
  const Diagram new_low = restrict(low(diagram), cube);
  const Diagram new_high = restrict(high(diagram), cube);
  return remember(key, node(variable(diagram), new_low, new_high));
}

Diagram Diagrams::evaluate(Diagram diagram, std::span<const Variable> true_variables) const {
  auto next = true_variables.begin();
  std::uint64_t steps = 0;
  for (; !is_leaf(diagram); ++steps) {
    next = std::lower_bound(next, true_variables.end(), variable(diagram));
    const bool is_true = next != true_variables.end() && *next == variable(diagram);
    diagram = is_true ? high(diagram) : low(diagram);
  }
  budget_.poll(1 + steps / 4);
  return diagram;
}

std::optional<std::vector<Variable>> Diagrams::sparsest_model(Diagram diagram) const {
  if (diagram == false_diagram) {
    return std::nullopt;
  }
  std::vector<Variable> true_variables;
  while (nodes_[diagram.id].fewest_true > 0) {
    budget_.poll();
    const Node& at = nodes_[diagram.id];
    const bool needed = nodes_[at.low.id].fewest_true > at.fewest_true;
    if (needed) {
      true_variables.push_back(at.variable);
    }
    diagram = needed ? at.high : at.low;
  }
  return true_variables;
}

// Breadth first in the number of high edges: each round follows low edges as far as they go.
std::vector<Diagrams::LeafModel> Diagrams::sparsest_models(Diagram diagram) const {
  struct Start {
    Diagram at;
    std::uint32_t parent;
    Variable made_true;
  };
  std::vector<Start> starts = {{diagram, 0, 0}};
  std::vector<LeafModel> models;
  FlatMap<bool> seen;
  for (std::uint32_t index = 0; index < starts.size(); ++index) {
    for (Diagram at = starts[index].at; seen.try_insert(at.id, true); at = low(at)) {
      budget_.poll();
      if (!is_leaf(at)) {
        starts.push_back({high(at), index, variable(at)});
        continue;
      }
      std::vector<Variable> true_variables;
      for (std::uint32_t step = index; step != 0; step = starts[step].parent) {
        budget_.poll();
        true_variables.push_back(starts[step].made_true);
      }
      std::ranges::reverse(true_variables);
      models.push_back({at, std::move(true_variables)});
      break;
    }
  }
  return models;
}

std::vector<Diagram> Diagrams::nodes_of(Diagram diagram) const {
  std::vector<Diagram> found = {diagram};
  FlatMap<bool> seen;
  for (std::size_t index = 0; index < found.size(); ++index) {
    budget_.poll();
    const Diagram at = found[index];
    if (is_leaf(at)) {
      continue;
    }
    for (const Diagram child : {low(at), high(at)}) {
      if (seen.try_insert(child.id, true)) {
        found.push_back(child);
      }
    }
  }
  std::ranges::sort(found);
  return found;
}

std::vector<Variable> Diagrams::support(Diagram diagram) const {
  std::vector<Variable> variables;
  for (const Diagram at : nodes_of(diagram)) {
    if (!is_leaf(at)) {
      variables.push_back(variable(at));
    }
  }
  std::ranges::sort(variables);
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  return variables;
}

}  // namespace upto
