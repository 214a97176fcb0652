#pragma once

#include <vector>

#include "core/automata/formulas.h"

namespace upto {

// Union-find over formulas. Joining two joins their duals too.
class Equivalences {
 public:
  Formula find(Formula formula) {
    while (node_of(formula) < parents_.size() && parent_of(formula) != formula) {
      const Formula grandparent = parent_of(parent_of(formula));
      parents_[node_of(formula)] = dual_if(is_dual(formula), grandparent);
      formula = grandparent;
    }
    return formula;
  }

  // Says whether they were apart. A formula is never joined with its own dual, since the two
  // differ on the empty word.
  bool join(Formula left, Formula right) {
    const Formula first = find(left);
    const Formula second = find(right);
    if (first == second) {
      return false;
    }
    const Formula later = std::max(first, second);
    while (parents_.size() <= node_of(later)) {
      parents_.push_back(formula_at(static_cast<std::uint32_t>(parents_.size())));
    }
    parents_[node_of(later)] = dual_if(is_dual(later), std::min(first, second));
    return true;
  }

 private:
  Formula parent_of(Formula formula) const {
    return dual_if(is_dual(formula), parents_[node_of(formula)]);
  }

  std::vector<Formula> parents_;
};

}  // namespace upto
