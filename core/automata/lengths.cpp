#include "core/automata/lengths.h"

#include <algorithm>

namespace upto {

Lengths LengthBounds::of(Formula configuration) {
  const Formulas& formulas = automaton_.formulas();
  const std::uint32_t at_least = formulas.accepts(configuration) ? 0 : 1;
  if (!formulas.has_plain_states(configuration) && configuration != false_formula) {
    return {at_least, Lengths::unbounded};
  }
  if (formulas.is_leaf(configuration)) {
    const Lengths own = automaton_.lengths(formulas.state_in(configuration));
    return {std::max(at_least, own.shortest), own.longest};
  }
  const auto combine = [&] {
    automaton_.budget().poll(1 + formulas.operands(configuration).size() / 4);
    const bool any = is_dual(configuration);
    Lengths all = any ? Lengths{Lengths::unbounded, 0} : Lengths{};
    for (const Formula operand : formulas.operands(configuration)) {
      const Lengths part = of(operand);
      all =
          any ? Lengths{std::min(all.shortest, part.shortest), std::max(all.longest, part.longest)}
              : Lengths{std::max(all.shortest, part.shortest), std::min(all.longest, part.longest)};
    }
    return all;
  };
  return formulas.depth(configuration) <= 1 ? combine()
                                            : known_.memoised(configuration.id, combine);
}

}  // namespace upto
