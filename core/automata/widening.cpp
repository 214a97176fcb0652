// Widens a word into guards, as membership.h declares.
//
// At each position, a few leaves are *needed*: the word is accepted if they accept its rest. The
// run shows which next leaves justify them under the word's own letter, and the guard is then
// every letter under which those same leaves would do. Over many propositions that can be a
// diagram of exponential size, so there it is only the conjunction of the guards that are reasons
// for the step.
#include <algorithm>

#include "core/algebra/diagram_algebra.h"
#include "core/automata/membership.h"
#include "core/automata/moves.h"
#include "core/automata/run.h"

namespace upto {
namespace {

constexpr Variable most_variables_of_exact_guards = 10;

class Widener {
 public:
  Widener(Automaton& automaton, Formula configuration, std::span<const Letter> word)
      : automaton_(automaton),
        algebra_(automaton.algebra()),
        formulas_(automaton.formulas()),
        run_(automaton, configuration, word) {
    if (!run_.holds(configuration)) {
      throw Error(ErrorKind::internal, "a word to be widened is not accepted");
    }
    need(configuration);
  }

  Guard guard_at(std::size_t position, Letter letter) {
    current_.swap(needed_);
    needed_.clear();
    ++round_;
    run_.move_to(position + 1);
    for (const Formula leaf : current_) {
      need(read_letter(automaton_, automaton_.transition(leaf), letter));
    }
    auto* propositions = dynamic_cast<DiagramAlgebra*>(&algebra_);
    if (propositions && propositions->variable_count() > most_variables_of_exact_guards) {
      return guard_of(propositions->diagrams().conjoin(reasons_for(letter)));
    }
    Guard guard = any_letter;
    for (const Formula leaf : current_) {
      const Formula transition = automaton_.transition(leaf);
      const Guard letters = letters_of(transition);
      const bool fits = algebra_.contains(letters, letter);
      guard = algebra_.conjoin(guard, fits ? letters : letters_like(letter, transition));
    }
    return guard;
  }

 private:
  struct Note {
    std::size_t needed_in = 0;
    std::size_t letters_in = 0;
    Guard letters;
    std::size_t judged_in = 0;
    std::size_t cited_in = 0;
    bool is_met = false;
  };

  Note& note(Formula formula) {
    if (formula.id >= notes_.size()) {
      notes_.resize(2 * std::size_t{formulas_.node_count()});
    }
    return notes_[formula.id];
  }

  // `configuration` holds. Of a disjunction, an operand that is needed anyway is the best.
  void need(Formula configuration) {
    algebra_.budget().poll();
    if (std::exchange(note(configuration).needed_in, round_) == round_) {
      return;
    }
    const Operands operands = formulas_.operands(configuration);
    if (formulas_.is_leaf(configuration)) {
      needed_.push_back(configuration);
    } else if (!is_dual(configuration)) {
      std::for_each(operands.begin(), operands.end(), [&](Formula operand) { need(operand); });
    } else if (std::none_of(operands.begin(), operands.end(),
                            [&](Formula operand) { return note(operand).needed_in == round_; })) {
      need(*std::find_if(operands.begin(), operands.end(),
                         [&](Formula operand) { return run_.holds(operand); }));
    }
  }

  Guard letters_of(Formula transition) {
    if (formulas_.kind(transition) == Formulas::Kind::guard) {
      return automaton_.guard_of(transition);
    }
    if (note(transition).needed_in == round_) {
      return any_letter;
    }
    if (formulas_.is_leaf(transition)) {
      return no_letter;
    }
    if (note(transition).letters_in != round_) {
      const Guard letters = letters_of_operands(transition);
      note(transition).letters = letters;
      note(transition).letters_in = round_;
    }
    return note(transition).letters;
  }

  // For a successor such as q ∨ ¬q, which holds without any leaf being needed.
  Guard letters_like(Letter letter, Formula transition) {
    Guard alike = any_letter;
    for (const Formula leaf : formulas_.leaves(transition)) {
      if (formulas_.has_guards(leaf)) {
        const Guard guard = formulas_.guard_in(leaf);
        const bool inside = algebra_.contains(guard, letter);
        alike = algebra_.conjoin(alike, inside ? guard : algebra_.negate(guard));
      }
    }
    return alike;
  }

  Guard letters_of_operands(Formula compound) {
    algebra_.budget().poll();
    const bool any = is_dual(compound);
    const Guard decisive = any ? any_letter : no_letter;
    Guard letters = any ? no_letter : any_letter;
    for (const Formula operand : formulas_.operands(compound)) {
      const Guard part = letters_of(operand);
      if (part == decisive) {
        return decisive;
      }
      letters = any ? algebra_.disjoin(letters, part) : algebra_.conjoin(letters, part);
    }
    return letters;
  }

  std::vector<Diagram> reasons_for(Letter letter) {
    std::vector<Diagram> reasons;
    for (const Formula leaf : current_) {
      const Formula transition = automaton_.transition(leaf);
      if (is_met(transition, letter)) {
        cite(transition, letter, reasons);
      } else {
        reasons.push_back(diagram_of(letters_like(letter, transition)));
      }
    }
    return reasons;
  }

  // Whether the letter and the needed leaves satisfy `transition`.
  bool is_met(Formula transition, Letter letter) {
    if (note(transition).needed_in == round_ || note(transition).judged_in == round_) {
      return note(transition).needed_in == round_ || note(transition).is_met;
    }
    algebra_.budget().poll();
    const auto is_part_met = [&](Formula part) { return is_met(part, letter); };
    const Operands parts = formulas_.operands(transition);
    bool met = false;
    if (formulas_.kind(transition) == Formulas::Kind::guard) {
      met = algebra_.contains(formulas_.guard_in(transition), letter) != is_dual(transition);
    } else if (!formulas_.is_leaf(transition)) {
      met = is_dual(transition) ? std::any_of(parts.begin(), parts.end(), is_part_met)
                                : std::all_of(parts.begin(), parts.end(), is_part_met);
    }
    note(transition).judged_in = round_;
    note(transition).is_met = met;
    return met;
  }

  // `transition` is met. Of a disjunction, an operand that costs no new reason is the best.
  void cite(Formula transition, Letter letter, std::vector<Diagram>& reasons) {
    algebra_.budget().poll();
    const auto is_free = [&](Formula part) {
      return note(part).needed_in == round_ || note(part).cited_in == round_;
    };
    if (is_free(transition)) {
      return;
    }
    note(transition).cited_in = round_;
    const Operands parts = formulas_.operands(transition);
    if (formulas_.is_leaf(transition)) {
      reasons.push_back(diagram_of(automaton_.guard_of(transition)));
    } else if (!is_dual(transition)) {
      std::for_each(parts.begin(), parts.end(), [&](Formula part) { cite(part, letter, reasons); });
    } else if (std::none_of(parts.begin(), parts.end(), is_free)) {
      const auto is_part_met = [&](Formula part) { return is_met(part, letter); };
      cite(*std::find_if(parts.begin(), parts.end(), is_part_met), letter, reasons);
    }
  }

  Automaton& automaton_;
  Algebra& algebra_;
  Formulas& formulas_;
  Run run_;
  std::vector<Formula> current_;
  std::vector<Formula> needed_;
  std::vector<Note> notes_;
  std::size_t round_ = 1;
};

}  // namespace

std::vector<Guard> widen(Automaton& automaton, Formula configuration,
                         std::span<const Letter> word) {
  Widener widener(automaton, configuration, word);
  std::vector<Guard> guards;
  for (std::size_t position = 0; position < word.size(); ++position) {
    guards.push_back(widener.guard_at(position, word[position]));
  }
  return guards;
}

}  // namespace upto
