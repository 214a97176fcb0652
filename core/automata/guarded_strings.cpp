#include "core/automata/guarded_strings.h"

#include "core/algebra/guarded_string_algebra.h"
#include "core/automata/moves.h"
#include "core/automata/nfa_conversion.h"

namespace upto {
namespace {

// Sequence and iteration of any configurations. Only the runs of an operand count.
class Fusions final : public RunSource {
 public:
  static Fusions& of(Builder& builder) {
    static const char key = 0;
    return builder.shared_source<Fusions>(&key, builder);
  }

  explicit Fusions(Builder& builder)
      : automaton_(builder.automaton()),
        formulas_(builder.formulas()),
        algebra_(builder.algebra_as<GuardedStringAlgebra>()),
        end_(add({Kind::end})) {}

  Formula end() const { return end_; }
  Formula skip() { return star(false_formula); }

  // A state wraps one conjunction of `head`, since alternation does not commute with sequence.
  Formula sequence(Formula head, Formula tail) {
    if (tail == false_formula) {
      return tail;
    }
    std::vector<Formula> states;
    for (const Formula cube : cubes_of(automaton_, head)) {
      states.push_back(sequences_.memoised(pair_key(cube.id, tail.id), [&] {
        return add({Kind::sequence, cube, tail, upto::has_only_runs(automaton_, tail)});
      }));
    }
    return formulas_.disjoin(states);
  }

  Formula star(Formula body) {
    return stars_.memoised(body.id, [&] { return add({Kind::star, body, {}, true}); });
  }

  bool has_only_runs(std::uint32_t key) const override { return entries_[key].has_only_runs; }

  Formula expand(std::uint32_t key) override {
    const Entry entry = entries_[key];
    if (entry.kind == Kind::end) {
      return false_formula;
    }
    const Formula tail = entry.kind == Kind::star ? star(entry.head) : entry.tail;
    const Guard closing = guard_of(algebra_.closing());
    std::vector<Formula> moves;
    Guard head_ends = no_letter;
    for (const Move& move : moves_of(automaton_, automaton_.transition(entry.head))) {
      if (formulas_.accepts(move.target)) {
        const Diagram condition = algebra_.given(no_action, diagram_of(move.guard));
        head_ends = algebra_.disjoin(head_ends, guard_of(condition));
      }
      if (const Guard acting = algebra_.subtract(move.guard, closing); acting != no_letter) {
        moves.push_back(formulas_.move(acting, sequence(move.target, tail)));
      }
    }
    if (entry.kind == Kind::star) {
      moves.push_back(formulas_.move(closing, end_));
    } else if (head_ends != no_letter) {
      moves.push_back(formulas_.move(head_ends, automaton_.transition(tail)));
    }
    return formulas_.disjoin(moves);
  }

 private:
  enum class Kind { end, sequence, star };

  struct Entry {
    Kind kind;
    Formula head;
    Formula tail;
    bool has_only_runs = false;
  };

  Formula add(const Entry& entry) {
    entries_.push_back(entry);
    const auto key = static_cast<std::uint32_t>(entries_.size() - 1);
    return automaton_.add_state(*this, key, entry.kind == Kind::end);
  }

  Automaton& automaton_;
  Formulas& formulas_;
  GuardedStringAlgebra& algebra_;
  std::vector<Entry> entries_;
  FlatMap<Formula> sequences_;
  FlatMap<Formula> stars_;
  Formula end_;
};

// Read backwards, an atom is followed by the action that came before it. So a state of the result
// is a move of the original, whose atom is yet to be read: its source and its condition.
class RunReversal {
 public:
  RunReversal(const Nfa& nfa, GuardedStringAlgebra& algebra)
      : backward_(reversed(nfa, algebra.budget())), algebra_(algebra) {}

  Nfa take() {
    result_.accepting.push_back(1);
    result_.close_row();
    for (const std::uint32_t accepting : backward_.initial) {
      for (const Nfa::Move move : backward_.moves_from(accepting)) {
        result_.initial.push_back(state_of(move, no_action));
      }
    }
    for (std::size_t next = 0; next < waiting_.size(); ++next) {
      add_row(waiting_[next]);
    }
    return std::move(result_);
  }

 private:
  struct Pending {
    std::uint32_t source;
    Diagram condition;
  };

  std::uint32_t state_of(Nfa::Move move, Action action) {
    const Diagram condition = algebra_.given(action, diagram_of(move.guard()));
    return numbers_.memoised(pair_key(move.target, condition.id), [&] {
      waiting_.push_back({move.target, condition});
      result_.accepting.push_back(0);
      return result_.size() - 1;
    });
  }

  void add_row(Pending state) {
    const auto label = [&](Action action) {
      return algebra_.diagrams().conjoin(algebra_.doing(action), state.condition).id;
    };
    if (backward_.accepting[state.source] != 0) {
      result_.moves.push_back({label(no_action), 0});
    }
    for (const Nfa::Move move : backward_.moves_from(state.source)) {
      for (Action action = 1; action <= algebra_.last_action(); ++action) {
        if (algebra_.given(action, diagram_of(move.guard())) != false_diagram) {
          result_.moves.push_back({label(action), state_of(move, action)});
        }
      }
    }
    result_.close_row();
  }

  Nfa backward_;
  GuardedStringAlgebra& algebra_;
  Nfa result_;
  std::vector<Pending> waiting_;
  FlatMap<std::uint32_t> numbers_;
};

class GuardedStringRules final : public WordRules {
 public:
  Formula universe(Builder& builder) const override {
    Fusions& fusions = Fusions::of(builder);
    return fusions.sequence(true_formula, fusions.skip());
  }

  Formula restrict(Builder& builder, Formula configuration) const override {
    return has_only_runs(builder.automaton(), configuration)
               ? configuration
               : builder.formulas().conjoin(configuration, universe(builder));
  }

  Formula complement(Builder& builder, Formula configuration) const override {
    return restrict(builder, dual(configuration));
  }

  Formula concatenate(Builder& builder, std::span<const Formula> parts) const override {
    Fusions& fusions = Fusions::of(builder);
    Formula whole = parts.empty() ? fusions.skip() : restrict(builder, parts.back());
    for (std::size_t count = parts.size(); count > 1; --count) {
      whole = fusions.sequence(parts[count - 2], whole);
    }
    return whole;
  }

  Formula star(Builder& builder, Formula body) const override {
    return Fusions::of(builder).star(body);
  }

  Formula reverse(Builder& builder, Formula configuration) const override {
    const Nfa nfa = to_nfa(builder.automaton(), restrict(builder, configuration));
    return from_nfa(builder.automaton(),
                    RunReversal(nfa, builder.algebra_as<GuardedStringAlgebra>()).take());
  }
};

bool has_only_runs(const Automaton& automaton, Formula configuration, FlatMap<bool>& known) {
  automaton.budget().poll();
  const Formulas& formulas = automaton.formulas();
  if (formulas.is_leaf(configuration)) {
    const State state = formulas.state_in(configuration);
    const auto* source = dynamic_cast<const RunSource*>(&automaton.source(state));
    return !is_dual(configuration) && source != nullptr &&
           source->has_only_runs(automaton.key(state));
  }
  return known.memoised(configuration.id, [&] {
    const Operands operands = formulas.operands(configuration);
    const auto check = [&](Formula part) { return has_only_runs(automaton, part, known); };
    return formulas.kind(configuration) == Formulas::Kind::conjunction
               ? std::any_of(operands.begin(), operands.end(), check)
               : std::all_of(operands.begin(), operands.end(), check);
  });
}

}  // namespace

const WordRules& guarded_string_rules() {
  static const GuardedStringRules rules;
  return rules;
}

const WordRules& rules_for(const Alphabet& alphabet) {
  return alphabet.kind == Alphabet::Kind::guarded_strings ? guarded_string_rules()
                                                          : WordRules::plain();
}

bool has_only_runs(const Automaton& automaton, Formula configuration) {
  FlatMap<bool> known;
  return has_only_runs(automaton, configuration, known);
}

Formula end_of_run(Builder& builder) {
  return Fusions::of(builder).end();
}

Formula runs_containing(Builder& builder, Formula piece) {
  Fusions& fusions = Fusions::of(builder);
  return fusions.sequence(true_formula, fusions.sequence(piece, true_formula));
}

}  // namespace upto
