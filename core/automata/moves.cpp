#include "core/automata/moves.h"

#include <algorithm>
#include <unordered_map>

namespace upto {
namespace {

using Moves = std::vector<Move>;

// Lists the moves of a transition from those of its parts.
class MoveLister {
 public:
  explicit MoveLister(Automaton& automaton)
      : automaton_(automaton), algebra_(automaton.algebra()), formulas_(automaton.formulas()) {}

  Moves overlapping(Formula transition) {
    algebra_.budget().poll();
    if (transition == false_formula) {
      return {};
    }
    if (!formulas_.has_guards(transition)) {
      return {{any_letter, transition}};
    }
    if (formulas_.kind(transition) == Formulas::Kind::guard) {
      const Guard guard = automaton_.guard_of(transition);
      return algebra_.satisfiable(guard) ? Moves{{guard, true_formula}} : Moves{};
    }
    if (formulas_.kind(transition) == Formulas::Kind::conjunction) {
      return of_conjunction(transition);
    }
    return remembered(overlapping_, transition, [&] {
      Moves moves;
      for (const Formula operand : formulas_.operands(transition)) {
        const Moves part = overlapping(operand);
        moves.insert(moves.end(), part.begin(), part.end());
      }
      return merged(std::move(moves));
    });
  }

  Moves normalised(Formula transition) {
    algebra_.budget().poll();
    if (!formulas_.has_guards(transition)) {
      return {{any_letter, transition}};
    }
    if (is_dual(transition)) {
      Moves moves = normalised(dual(transition));
      for (Move& move : moves) {
        move.target = dual(move.target);
      }
      return moves;
    }
    return remembered(normalised_, transition, [&] {
      if (formulas_.kind(transition) == Formulas::Kind::guard) {
        const Guard guard = formulas_.guard_in(transition);
        return product({{any_letter, true_formula}},
                       {{guard, true_formula}, {algebra_.negate(guard), false_formula}});
      }
      Moves moves{{any_letter, true_formula}};
      for (const Formula operand : formulas_.operands(transition)) {
        moves = product(moves, normalised(operand));
      }
      return moves;
    });
  }

 private:
  // Multiplying out the overlapping moves of a complement would list each subset of them.
  Moves of_conjunction(Formula transition) {
    return remembered(overlapping_, transition, [&] {
      Moves moves{{any_letter, true_formula}};
      for (const Formula operand : formulas_.operands(transition)) {
        const bool is_complement = formulas_.has_dual_states(operand);
        moves = product(moves, is_complement ? normalised(operand) : overlapping(operand));
        std::erase_if(moves, [](const Move& move) { return move.target == false_formula; });
      }
      return moves;
    });
  }

  Moves product(const Moves& first, const Moves& second) {
    Moves moves;
    for (const Move& left : first) {
      for (const Move& right : second) {
        algebra_.budget().poll();
        const Guard guard = algebra_.conjoin(left.guard, right.guard);
        if (algebra_.satisfiable(guard)) {
          moves.push_back({guard, formulas_.conjoin(left.target, right.target)});
        }
      }
    }
    return merged(std::move(moves));
  }

  // One move for each target.
  Moves merged(Moves moves) {
    std::ranges::sort(moves, {}, [](Move move) { return pair_key(move.target.id, move.guard.id); });
    std::size_t kept = 0;
    for (const Move move : moves) {
      if (kept > 0 && moves[kept - 1].target == move.target) {
        moves[kept - 1].guard = algebra_.disjoin(moves[kept - 1].guard, move.guard);
      } else {
        moves[kept++] = move;
      }
    }
    moves.resize(kept);
    return moves;
  }

  template <typename Compute>
  static Moves remembered(std::unordered_map<Formula, Moves>& known, Formula transition,
                          Compute&& compute) {
    if (const auto found = known.find(transition); found != known.end()) {
      return found->second;
    }
    return known.emplace(transition, compute()).first->second;
  }

  Automaton& automaton_;
  Algebra& algebra_;
  Formulas& formulas_;
  std::unordered_map<Formula, Moves> overlapping_;
  std::unordered_map<Formula, Moves> normalised_;
};

Formula read_letter(Automaton& automaton, Formula transition, Letter letter,
                    FlatMap<Formula>& known) {
  Formulas& formulas = automaton.formulas();
  if (!formulas.has_guards(transition)) {
    return transition;
  }
  automaton.budget().poll();
  if (formulas.is_leaf(transition)) {
    const bool inside = automaton.algebra().contains(formulas.guard_in(transition), letter);
    return constant_formula(inside != is_dual(transition));
  }
  const auto read = [&] {
    return formulas.rebuild(
        transition, [&](Formula part) { return read_letter(automaton, part, letter, known); });
  };
  // Shallow formulas are read sooner than they are looked up.
  return formulas.depth(transition) <= 2 ? read() : known.memoised(transition.id, read);
}

}  // namespace

std::vector<Move> moves_of(Automaton& automaton, Formula transition) {
  return MoveLister(automaton).overlapping(transition);
}

std::vector<Move> normalised_moves_of(Automaton& automaton, Formula transition) {
  return MoveLister(automaton).normalised(transition);
}

Formula read_letter(Automaton& automaton, Formula transition, Letter letter) {
  FlatMap<Formula> known;
  return read_letter(automaton, transition, letter, known);
}

}  // namespace upto
