#include "core/syntax/automaton_text.h"

#include <array>
#include <functional>

#include "core/automata/builder.h"
#include "core/automata/guarded_strings.h"
#include "core/automata/named_states.h"
#include "core/automata/stored_automata.h"
#include "core/base/sexpr.h"
#include "core/syntax/guards.h"

namespace upto {
namespace {

using GateKind = Circuit::Kind;

// Reads one positive formula over states into a circuit.
class FormulaReader {
 public:
  using StateFinder = std::function<std::optional<std::uint32_t>(std::string_view)>;

  FormulaReader(std::string_view text, Circuit& circuit, const StateFinder& find, Budget& budget)
      : reader_(text, budget), circuit_(circuit), find_(find), budget_(budget) {}

  Gate read() { return gate_of(reader_.only("a positive formula over states")); }

 private:
  Gate gate_of(const SExpr& expression) {
    budget_.poll();
    if (!expression.is_list()) {
      return gate_of_atom(expression);
    }
    const bool all = expression.has_head("and");
    if (!all && !expression.has_head("or")) {
      reader_.fail(expression, "expected (and ...) or (or ...): formulas over states are positive");
    }
    std::vector<Gate> inputs;
    append_inputs(expression, all ? "and" : "or", inputs);
    return circuit_.add(all ? GateKind::conjunction : GateKind::disjunction, inputs);
  }

  // A chain of one connective is one gate, since each link would else copy all those below it.
  void append_inputs(const SExpr& list, std::string_view connective, std::vector<Gate>& inputs) {
    budget_.poll();
    for (const SExpr& operand : list.items.subspan(1)) {
      if (operand.has_head(connective)) {
        append_inputs(operand, connective, inputs);
      } else {
        inputs.push_back(gate_of(operand));
      }
    }
  }

  Gate gate_of_atom(const SExpr& atom) {
    if (atom.text == "true" || atom.text == "false") {
      return circuit_.constant(atom.text == "true");
    }
    if (atom.kind == SExpr::Kind::string) {
      reader_.fail(atom, "expected the name of a state, bare or between bars");
    }
    const std::optional<std::uint32_t> state = find_(atom.name());
    if (!state) {
      reader_.fail(atom, "the automaton has no state " + quote_string(atom.name()),
                   ErrorKind::unknown_name);
    }
    return circuit_.state(*state);
  }

  SExprReader reader_;
  Circuit& circuit_;
  const StateFinder& find_;
  Budget& budget_;
};

class AutomatonReader {
 public:
  AutomatonReader(AutomatonText text, Budget& budget) : text_(std::move(text)), budget_(budget) {}

  StoredAfa read() {
    afa_.declaration.rules = &rules_for(text_.alphabet);
    afa_.declaration.alphabet = std::move(text_.alphabet);
    for (const std::string& name : afa_.declaration.alphabet.names) {
      budget_.poll();
      declared_names_.intern(name);
    }
    afa_.initial = under_pointer("/initial", [&] { return read_formula(text_.initial); });
    for (std::size_t index = 0; index < text_.transitions.size(); ++index) {
      add_transition(index);
    }
    add_final_states();
    moves_.resize(afa_.states.size());
    for (const std::vector<Gate>& moves : moves_) {
      afa_.transitions.push_back(afa_.circuit.add(GateKind::disjunction, moves));
    }
    afa_.read_atom = [guards = std::move(guards_)](Builder& builder, std::uint32_t number) {
      if (guards[number].language != nullptr) {
        return read_words_guard(guards[number].language, builder);
      }
      return under_pointer(guards[number].pointer,
                           [&] { return read_guard(guards[number].guard, builder); });
    };
    return std::move(afa_);
  }

 private:
  struct PlacedGuard {
    Value guard;
    std::string pointer;
    LanguagePointer language;
  };

  Gate read_formula(std::string_view formula) {
    return FormulaReader(formula, afa_.circuit, intern_state_, budget_).read();
  }

  void add_transition(std::size_t index) {
    AutomatonText::Transition& transition = text_.transitions[index];
    const std::string pointer = "/transitions/" + std::to_string(index);
    const std::uint32_t from = afa_.states.intern(transition.from);
    const std::array parts{
        atom_of({std::move(transition.guard), pointer + "/guard", transition.language}),
        under_pointer(pointer + "/to", [&] { return read_formula(transition.to); })};
    moves_.resize(afa_.states.size());
    moves_[from].push_back(afa_.circuit.add(GateKind::conjunction, parts));
  }

  // Equal guards are read once.
  Gate atom_of(PlacedGuard placed) {
    std::string key = std::to_string(reinterpret_cast<std::uintptr_t>(placed.language.get())) + "@";
    append_key(placed.guard, key);
    const std::uint32_t number = guard_keys_.intern(key);
    if (number == atoms_.size()) {
      under_pointer(placed.pointer, [&] { declare(placed); });
      guards_.push_back(std::move(placed));
      atoms_.push_back(afa_.circuit.atom(number));
    }
    return atoms_[number];
  }

  void declare(const PlacedGuard& placed) {
    if (placed.language == nullptr) {
      declare_names(placed.guard);
      return;
    }
    const Declaration& inner = placed.language->declaration();
    afa_.declaration.join({.alphabet = {.kind = Alphabet::Kind::words, .inner = {inner.alphabet}},
                           .warnings = inner.warnings,
                           .depth = inner.depth + 1});
  }

  // Joining each guard's names to a long list would take quadratic time.
  void declare_names(const Value& guard) {
    Alphabet& alphabet = afa_.declaration.alphabet;
    if (alphabet.kind != Alphabet::Kind::symbols && alphabet.kind != Alphabet::Kind::props) {
      declare_guard(guard, alphabet, budget_);
      return;
    }
    Alphabet mentioned{.kind = alphabet.kind};
    declare_guard(guard, mentioned, budget_);
    for (std::string& name : mentioned.names) {
      if (declared_names_.intern(name) == alphabet.names.size()) {
        alphabet.names.push_back(std::move(name));
      }
    }
  }

  void append_key(const Value& value, std::string& key) {
    budget_.poll();
    key += std::to_string(static_cast<int>(value.kind)) + std::to_string(value.items.size()) + ",";
    key += std::to_string(value.text.size()) + ":" + value.text;
    for (const std::string& name : value.keys) {
      key += std::to_string(name.size()) + ":" + name;
    }
    for (const Value& item : value.items) {
      append_key(item, key);
    }
  }

  void add_final_states() {
    const std::uint32_t mentioned = afa_.states.size();
    afa_.accepting.resize(mentioned);
    for (const std::string& name : text_.final_states) {
      budget_.poll();
      const std::uint32_t state = afa_.states.intern(name);
      if (state == mentioned && afa_.declaration.warnings.empty()) {
        afa_.declaration.warnings.push_back("the final state " + quote_string(name) +
                                            " occurs nowhere else in its automaton");
      }
      afa_.accepting.resize(afa_.states.size());
      afa_.accepting[state] = 1;
    }
  }

  AutomatonText text_;
  Budget& budget_;
  StoredAfa afa_;
  FormulaReader::StateFinder intern_state_ = [this](std::string_view name) {
    return afa_.states.intern(name);
  };
  std::vector<std::vector<Gate>> moves_;
  NameTable declared_names_;
  NameTable guard_keys_;
  std::vector<PlacedGuard> guards_;
  std::vector<Gate> atoms_;
};

class Configuration final : public NamedStatesLanguage {
 public:
  Configuration(std::shared_ptr<const NamedStatesLanguage> automaton, std::string_view formula,
                Budget& budget)
      : NamedStatesLanguage(automaton->declaration()), automaton_(std::move(automaton)) {
    const FormulaReader::StateFinder find = [&](std::string_view name) { return find_state(name); };
    root_ = FormulaReader(formula, circuit_, find, budget).read();
    // A chain of configurations would be as deep as its user makes it.
    if (const auto* other = dynamic_cast<const Configuration*>(automaton_.get())) {
      automaton_ = std::shared_ptr(other->automaton_);
    }
  }

  Formula build(Builder& builder) const override { return formula_of(root_, builder); }

  std::optional<std::uint32_t> find_state(std::string_view name) const override {
    return automaton_->find_state(name);
  }
  const NameTable& state_names() const override { return automaton_->state_names(); }

  Formula build_state(Builder& builder, std::uint32_t number) const override {
    return automaton_->build_state(builder, number);
  }

 private:
  Formula formula_of(Gate gate, Builder& builder) const {
    builder.budget().poll();
    if (circuit_.kind(gate) == GateKind::state) {
      return build_state(builder, circuit_.number(gate));
    }
    std::vector<Formula> operands;
    for (const Gate input : circuit_.inputs(gate)) {
      operands.push_back(formula_of(input, builder));
    }
    const bool all = circuit_.kind(gate) == GateKind::conjunction;
    return all ? builder.formulas().conjoin(operands) : builder.formulas().disjoin(operands);
  }

  std::shared_ptr<const NamedStatesLanguage> automaton_;
  Circuit circuit_;
  Gate root_;
};

}  // namespace

LanguagePointer parse_automaton(AutomatonText text, Budget& budget) {
  return language_of(AutomatonReader(std::move(text), budget).read());
}

LanguagePointer parse_configuration(std::string_view formula, const LanguagePointer& automaton,
                                    Budget& budget) {
  auto named = std::dynamic_pointer_cast<const NamedStatesLanguage>(automaton);
  if (named == nullptr) {
    throw Error(ErrorKind::unsupported,
                "only an automaton has configurations: this language has no named states");
  }
  return std::make_shared<const Configuration>(std::move(named), formula, budget);
}

}  // namespace upto
