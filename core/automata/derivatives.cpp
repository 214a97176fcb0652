#include "core/automata/derivatives.h"

#include <algorithm>
#include <array>

#include "core/algebra/range_algebra.h"
#include "core/automata/moves.h"

namespace upto {
namespace {

constexpr std::uint32_t deepest_whole_piece = 4;
constexpr std::uint64_t most_split_cubes = 64;

// A bound on the cubes of a shallow formula, which stops counting soon after the most.
std::uint64_t count_cubes(const Automaton& automaton, Formula formula) {
  const Formulas& formulas = automaton.formulas();
  const bool any = formulas.kind(formula) == Formulas::Kind::disjunction;
  automaton.budget().poll();
  std::uint64_t count = any ? 0 : 1;
  for (const Formula operand : formulas.operands(formula)) {
    const std::uint64_t part = count_cubes(automaton, operand);
    count = std::min(any ? count + part : count * part, most_split_cubes + 1);
  }
  return count;
}

// Formulas whose disjunction is `configuration`: its cubes, unless they are many. Only shallow
// formulas stay whole, so there are finitely many pieces.
std::vector<Formula> pieces_of(Automaton& automaton, Formula configuration) {
  const bool stays_whole = automaton.formulas().depth(configuration) <= deepest_whole_piece &&
                           count_cubes(automaton, configuration) > most_split_cubes;
  return stays_whole ? std::vector{configuration} : cubes_of(automaton, configuration);
}

// The overlapping moves of a conjunction multiply, whereas ranges make few classes of letters.
std::vector<Move> moves_of_piece(Automaton& automaton, Formula piece) {
  const Formula transition = automaton.transition(piece);
  const bool by_classes = !automaton.formulas().is_leaf(piece) &&
                          dynamic_cast<RangeAlgebra*>(&automaton.algebra()) != nullptr;
  return by_classes ? normalised_moves_of(automaton, transition) : moves_of(automaton, transition);
}

}  // namespace

using Kind = Expressions::Kind;

// Collects the derivatives of one term. Each is made with its continuation, so that no sequence
// is ever copied.
class Derivatives::Deriver {
 public:
  Deriver(Derivatives& owner, History history)
      : owner_(owner), expressions_(owner.expressions_), history_(history) {}

  // Adds the derivatives of `term`, each followed by `after`.
  void derive(Term term, Term after, Formula condition) {
    while (condition != false_formula) {
      owner_.automaton_.budget().poll();
      const Expressions::Node node = expressions_.node(term);
      if (node.kind != Kind::sequence) {
        derive_part(term, node, after, condition);
        return;
      }
      derive(node.head, expressions_.link(node.tail, after), condition);
      condition = skipping(node.head, condition);
      term = node.tail;
    }
  }

  std::vector<Derivative> take() { return std::move(found_); }

 private:
  Formula skipping(Term term, Formula condition) {
    const Formula skipped = owner_.empty_condition(term, history_);
    return skipped == false_formula ? skipped : owner_.formulas_.conjoin(condition, skipped);
  }

  void derive_part(Term term, const Expressions::Node& node, Term after, Formula condition) {
    if (node.kind == Kind::letter) {
      found_.push_back({condition, node.guard(), after});
    } else if (node.kind == Kind::choice) {
      for (const Term alternative : expressions_.alternatives(term)) {
        derive(alternative, after, condition);
      }
    } else if (node.kind == Kind::repeat) {
      derive_repeat(node, after, condition);
    } else if (node.kind == Kind::embedded) {
      derive_embedded(node.configuration(), after, condition);
    }
  }

  // δ(x{m,n}) = δx x{m-1,n-1}; and where x can match nothing here, it makes up the m rounds so.
  void derive_repeat(const Expressions::Node& node, Term after, Formula condition) {
    const std::uint32_t most = node.most == Expressions::unbounded ? node.most : node.most - 1;
    const auto derive_with = [&](std::uint32_t least, Formula needed) {
      if (needed != false_formula) {
        const Term remaining = expressions_.repeat(node.head, least, most);
        derive(node.head, expressions_.link(remaining, after), needed);
      }
    };
    derive_with(std::max(node.least, 1U) - 1, condition);
    if (node.least > 1) {
      derive_with(0, skipping(node.head, condition));
    }
  }

  // Concatenation distributes over `or` alone, so each conjunction stays in one piece.
  void derive_embedded(Formula configuration, Term after, Formula condition) {
    Automaton& automaton = owner_.automaton_;
    for (const Move& move : moves_of_piece(automaton, configuration)) {
      for (const Formula piece : pieces_of(automaton, move.target)) {
        found_.push_back({condition, move.guard, expressions_.link(owner_.term_of(piece), after)});
      }
    }
  }

  Derivatives& owner_;
  Expressions& expressions_;
  History history_;
  std::vector<Derivative> found_;
};

Derivatives::Derivatives(Automaton& automaton, Expressions& expressions)
    : automaton_(automaton),
      formulas_(automaton.formulas()),
      expressions_(expressions),
      histories_(expressions, automaton.budget()) {}

Lengths Derivatives::lengths(std::uint32_t key) const {
  const Expressions::Node& node = expressions_.node(states_[key].term);
  return {node.shortest, node.longest};
}

// The counter may follow the remains of its own round, or of a few nested ones.
std::optional<Derivatives::Counter> Derivatives::counter_of(std::uint32_t key) {
  constexpr std::size_t most_parts = 5;
  std::array<std::uint32_t, most_parts + 4> family{states_[key].history.id};
  Term term = states_[key].term;
  for (std::size_t part = 1; part <= most_parts && term != empty_word; ++part) {
    const bool is_sequence = expressions_.node(term).kind == Kind::sequence;
    const Term head = is_sequence ? expressions_.node(term).head : term;
    term = is_sequence ? expressions_.node(term).tail : empty_word;
    const Expressions::Node& node = expressions_.node(head);
    const bool is_endless = node.most == Expressions::unbounded;
    if (node.kind == Kind::repeat && is_endless == (node.least > 0)) {
      family[part] = node.head.id;
      family[part + 1] = term.id;
      family[part + 2] = is_endless ? 1 : 0;
      return Counter{families_.intern(std::span(family).first(part + 3)),
                     is_endless ? ~node.least : node.most};
    }
    family[part] = head.id;
  }
  return std::nullopt;
}

Term Derivatives::term_of(Formula configuration) {
  automaton_.budget().poll();
  if (formulas_.kind(configuration) == Formulas::Kind::disjunction) {
    std::vector<Term> alternatives;
    for (const Formula operand : formulas_.operands(configuration)) {
      alternatives.push_back(term_of(operand));
    }
    return expressions_.choice(alternatives);
  }
  if (formulas_.is_leaf(configuration) && !is_dual(configuration)) {
    const State state = formulas_.state_in(configuration);
    if (&automaton_.source(state) == this) {
      const Term term = states_[automaton_.key(state)].term;
      if (!expressions_.node(term).has_assertions) {
        return term;
      }
    }
  }
  return expressions_.embed(configuration);
}

Formula Derivatives::configuration_at(Term term, History history) {
  if (term == no_word || term == any_word) {
    return constant_formula(term == any_word);
  }
  const Position position{term, histories_.restricted(history, term)};
  return configurations_.memoised(pair_key(term.id, position.history.id),
                                  [&] { return make_configuration(position); });
}

// Choices and assertions at the front become connectives, which engines can take apart.
Formula Derivatives::make_configuration(Position position) {
  automaton_.budget().poll();
  const auto [term, history] = position;
  const Expressions::Node node = expressions_.node(term);
  if (node.kind == Kind::embedded) {
    return node.configuration();
  }
  if (node.kind == Kind::choice) {
    std::vector<Formula> alternatives;
    for (const Term alternative : expressions_.alternatives(term)) {
      alternatives.push_back(configuration_at(alternative, history));
    }
    return formulas_.disjoin(alternatives);
  }
  if (node.kind == Kind::sequence && expressions_.node(node.head).longest == 0) {
    const Formula condition = empty_condition(node.head, history);
    return condition == false_formula
               ? condition
               : formulas_.conjoin(condition, configuration_at(node.tail, history));
  }
  const bool accepting = formulas_.accepts(empty_condition(term, history));
  if (node.longest == 0 && term != empty_word) {
    return accepting ? configuration_at(empty_word, history) : false_formula;
  }
  states_.push_back(position);
  return automaton_.add_state(*this, static_cast<std::uint32_t>(states_.size() - 1), accepting);
}

Formula Derivatives::empty_condition(Term term, History history) {
  const Expressions::Node node = expressions_.node(term);
  if (node.nullable || !node.has_assertions || node.shortest > 0) {
    return constant_formula(node.nullable);
  }
  return empty_conditions_.memoised(pair_key(term.id, history.id), [&] {
    automaton_.budget().poll();
    if (node.kind == Kind::rest) {
      return dual_if(node.negated, configuration_at(node.head, history));
    }
    if (node.kind == Kind::behind) {
      return dual_if(node.negated, lookbehind_condition(term, history));
    }
    if (node.kind == Kind::choice) {
      std::vector<Formula> conditions;
      for (const Term alternative : expressions_.alternatives(term)) {
        conditions.push_back(empty_condition(alternative, history));
      }
      return formulas_.disjoin(conditions);
    }
    const Formula first = empty_condition(node.head, history);
    return node.kind == Kind::repeat || first == false_formula
               ? first
               : formulas_.conjoin(first, empty_condition(node.tail, history));
  });
}

Formula Derivatives::lookbehind_condition(Term lookbehind, History history) {
  std::vector<Formula> matches;
  for (const Thread& thread : histories_.threads(history)) {
    if (thread.lookbehind == lookbehind) {
      const Formula ends_here = empty_condition(thread.residual, history);
      matches.push_back(formulas_.conjoin(thread.condition, ends_here));
    }
  }
  return formulas_.disjoin(matches);
}

std::vector<Derivatives::Derivative> Derivatives::derivatives_of(Term term, History history) {
  Deriver deriver(*this, history);
  deriver.derive(term, empty_word, true_formula);
  return deriver.take();
}

Formula Derivatives::expand(std::uint32_t key) {
  const Position position = states_[key];
  std::vector<Formula> moves;
  for (const Derivative& derivative : derivatives_of(position.term, position.history)) {
    const Formula move = move_to(derivative.guard, derivative.residual, position.history);
    moves.push_back(formulas_.conjoin(move, automaton_.transition(derivative.condition)));
  }
  return formulas_.disjoin(moves);
}

Formula Derivatives::move_to(Guard guard, Term residual, History history) {
  if (!expressions_.node(residual).has_behind) {
    return formulas_.move(guard, configuration_at(residual, no_history));
  }
  Algebra& algebra = automaton_.algebra();
  std::vector<Formula> moves;
  for (const HistoryMove& move : history_moves(histories_.restricted(history, residual))) {
    const Guard both = algebra.conjoin(guard, move.guard);
    if (algebra.satisfiable(both)) {
      moves.push_back(formulas_.move(both, configuration_at(residual, move.next)));
    }
  }
  return formulas_.disjoin(moves);
}

// The threads that can exist after one more letter, with transitions for conditions.
std::vector<Thread> Derivatives::thread_transitions(History history) {
  std::vector<Thread> threads;
  for (const Thread& thread : histories_.threads(history)) {
    threads.push_back(histories_.fresh_thread(thread.lookbehind));
    for (const Derivative& derivative : derivatives_of(thread.residual, history)) {
      const Formula condition = formulas_.conjoin(thread.condition, derivative.condition);
      const Formula move = formulas_.move(derivative.guard, automaton_.transition(condition));
      threads.push_back({thread.lookbehind, derivative.residual, move});
    }
  }
  std::ranges::sort(threads);
  std::vector<Thread> merged;
  for (const Thread& thread : threads) {
    if (!merged.empty() && merged.back().lookbehind == thread.lookbehind &&
        merged.back().residual == thread.residual) {
      merged.back().condition = formulas_.disjoin(merged.back().condition, thread.condition);
    } else {
      merged.push_back(thread);
    }
  }
  return merged;
}

std::span<const Derivatives::HistoryMove> Derivatives::history_moves(History history) {
  return known_history_moves_.memoised(history.id, [&] {
    const std::vector<Thread> transitions = thread_transitions(history);
    std::vector<Guard> guards;
    for (const Thread& thread : transitions) {
      for (const Formula leaf : formulas_.leaves(thread.condition)) {
        if (formulas_.has_guards(leaf)) {
          guards.push_back(formulas_.guard_in(leaf));
        }
      }
    }
    std::ranges::sort(guards);
    guards.erase(std::unique(guards.begin(), guards.end()), guards.end());
    const auto classes = representative_letters(automaton_.algebra(), guards);
    std::vector<HistoryMove> moves;
    for (const LetterClass& alike : *classes) {
      std::vector<Thread> next = transitions;
      for (Thread& thread : next) {
        const Formula condition = read_letter(automaton_, thread.condition, alike.letter);
        thread.condition = limit_depth(automaton_, condition, 2);
      }
      std::erase_if(next, [](const Thread& thread) { return thread.condition == false_formula; });
      moves.push_back({alike.guard, histories_.intern(std::move(next))});
    }
    return history_moves_.copy(moves);
  });
}

}  // namespace upto
