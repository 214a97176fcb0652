// @AFA sections, whose formulas mix states, symbols and shared nodes.
#include <algorithm>

#include "core/syntax/automata/mata_section.h"

namespace upto {
namespace {

class MataAfaReader : public MataSection {
 public:
  MataAfaReader(MataLexer& lexer, Letters letters, StoredAfa& afa)
      : MataSection(lexer, letters, afa), afa_(afa) {}

  void read(std::size_t offset) {
    while (offset < lexer_.text().size()) {
      MataLine line = lexer_.line_at(offset);
      offset = line.back().end;
      if (!take_other_than_transition(line)) {
        take_definition(line);
      }
    }
    for (std::uint32_t number = 0; number < state_naming_.listed.size(); ++number) {
      afa_.states.intern(state_naming_.listed[number]);
    }
    const std::vector<std::pair<std::uint32_t, Gate>> transitions = read_definitions();
    afa_.initial = read_initial();
    const MataStateSet accepting = read_state_set(final_lines_);
    afa_.accepting = accepting.members(afa_.states.size());
    afa_.transitions.assign(afa_.states.size(), afa_.circuit.constant(false));
    for (const auto& [state, gate] : transitions) {
      afa_.transitions[state] = gate;
    }
    declare();
  }

 private:
  enum class Role { state, symbol, node };

  // The lines that start with one name.
  struct Definition {
    MataToken head;
    std::vector<std::size_t> lines;
    Gate gate;
    bool is_open = false;
  };

  void take_definition(const MataLine& line) {
    if (!line[0].is_name()) {
      lexer_.expected("a state, a node or a %key", line[0]);
    }
    const std::uint32_t number = defined_.intern(line[0].text);
    if (number == definitions_.size()) {
      definitions_.push_back({line[0]});
    }
    definitions_[number].lines.push_back(line[0].offset);
  }

  std::vector<std::pair<std::uint32_t, Gate>> read_definitions() {
    std::vector<std::pair<std::uint32_t, Gate>> transitions;
    for (Definition& definition : definitions_) {
      if (role_of(definition.head) == Role::node) {
        gate_of(definition);
      } else {
        const std::uint32_t state = read_state(definition.head);
        transitions.emplace_back(state, gate_of(definition));
      }
    }
    return transitions;
  }

  Gate gate_of(Definition& definition) {
    if (!definition.gate.valid()) {
      definition.is_open = true;
      std::vector<Gate> alternatives;
      for (const std::size_t offset : definition.lines) {
        const MataLine line = lexer_.line_at(offset);
        alternatives.push_back(read_whole_formula(&line[1], &line.back()));
      }
      definition.gate = afa_.circuit.add(Circuit::Kind::disjunction, alternatives);
      definition.is_open = false;
    }
    return definition.gate;
  }

  Gate read_initial() {
    in_initial_ = true;
    std::vector<Gate> alternatives;
    for (const MataLine& line : initial_lines_) {
      if (std::ranges::any_of(line, [](const MataToken& token) { return token.is_sign('!'); })) {
        alternatives.push_back(read_initial_valuation(line));
        continue;
      }
      for (const MataToken* token = &line[1]; !token->is_end();) {
        alternatives.push_back(read_formula(token));
      }
    }
    return afa_.circuit.add(Circuit::Kind::disjunction, alternatives);
  }

  // A conjunction of states and negated states. A run need not start in the latter.
  Gate read_initial_valuation(const MataLine& line) {
    StateList positive;
    StateList negative;
    bool is_valuation = true;
    for (std::size_t at = 1; !line[at].is_end(); ++at) {
      if (line[at].is_name()) {
        (line[at - 1].is_sign('!') ? negative : positive).push_back(read_state(line[at]));
      } else if (line[at].is_sign('!')) {
        is_valuation = is_valuation && line[at + 1].is_name() && !line[at - 1].is_sign('!');
      } else {
        is_valuation =
            is_valuation && line[at].kind == MataToken::Kind::sign && !line[at].is_sign('|');
      }
    }
    if (!is_valuation || positive.empty()) {
      lexer_.fail(ErrorKind::unsupported,
                  "%Initial may negate states only in a conjunction with states that it does not",
                  line[1].offset);
    }
    // Only to find any fault in its brackets and signs.
    MataLine without_negations;
    std::copy_if(line.begin() + 1, line.end(), std::back_inserter(without_negations),
                 [](const MataToken& token) { return !token.is_sign('!'); });
    read_whole_formula(&without_negations.front(), &without_negations.back());
    std::ranges::sort(negative);
    std::vector<Gate> states;
    for (const std::uint32_t state : positive) {
      const bool is_contradicted = std::ranges::binary_search(negative, state);
      states.push_back(is_contradicted ? afa_.circuit.constant(false) : afa_.circuit.state(state));
    }
    return afa_.circuit.add(Circuit::Kind::conjunction, states);
  }

  bool is_alternating() const override { return true; }

  Gate read_operand(const MataToken& token) override {
    const Role role = in_initial_ ? Role::state : role_of(token);
    if (role == Role::state) {
      return afa_.circuit.state(read_state(token));
    }
    if (role == Role::symbol) {
      return read_letters(token);
    }
    const std::uint32_t number = defined_.find(token.text);
    if (number == NameTable::absent) {
      lexer_.expected("a node that some line defines", token);
    }
    if (definitions_[number].is_open) {
      lexer_.expected("a node that is not defined by itself", token);
    }
    return gate_of(definitions_[number]);
  }

  std::uint32_t read_state(const MataToken& token) override {
    if (token.is_name() && role_of(token) != Role::state) {
      lexer_.expected("a state", token);
    }
    return MataSection::read_state(token);
  }

  Role role_of(const MataToken& token) const {
    using Scheme = MataNaming::Scheme;
    const std::string_view name = token.text;
    if (token.kind == MataToken::Kind::character_class) {
      return Role::symbol;
    }
    if (state_naming_.lists(name) || node_naming_.lists(name) || symbol_naming_.lists(name)) {
      return state_naming_.lists(name)  ? Role::state
             : node_naming_.lists(name) ? Role::node
                                        : Role::symbol;
    }
    const bool states_take_rest = state_naming_.scheme == Scheme::automatic;
    const bool symbols_take_rest = symbol_naming_.scheme == Scheme::automatic;
    const bool nodes_take_rest = node_naming_.scheme == Scheme::automatic;
    const bool has_rest = states_take_rest || symbols_take_rest || nodes_take_rest;
    const auto is_marked = [&](const MataNaming& naming, char marker) {
      return naming.scheme == Scheme::marked && name.starts_with(marker) &&
             !(token.quoted && has_rest);
    };
    const bool is_defined = defined_.find(name) != NameTable::absent;
    if (is_marked(state_naming_, 'q')) {
      return Role::state;
    }
    if (is_marked(node_naming_, 'n') && (is_defined || !has_rest)) {
      return Role::node;
    }
    if (is_marked(symbol_naming_, 'a') && letters_ != Letters::intervals) {
      return Role::symbol;
    }
    if (states_take_rest &&
        (nodes_take_rest || (symbols_take_rest && letters_ != Letters::intervals))) {
      lexer_.fail(ErrorKind::syntax,
                  "expected at most one of states, symbols and nodes to be -auto: " +
                      quoted_for_message(name) + " could be either",
                  token.offset);
    }
    if (!has_rest && letters_ != Letters::intervals) {
      lexer_.expected("a name that is listed, or marked as a state (q), symbol (a) or node (n)",
                      token);
    }
    return states_take_rest                ? Role::state
           : nodes_take_rest && is_defined ? Role::node
                                           : Role::symbol;
  }

  StoredAfa& afa_;
  NameTable defined_;
  std::vector<Definition> definitions_;
  bool in_initial_ = false;
};

}  // namespace

LanguagePointer read_mata_afa(MataLexer& lexer, MataSection::Letters letters, std::size_t offset) {
  StoredAfa afa;
  MataAfaReader(lexer, letters, afa).read(offset);
  return language_of(std::move(afa));
}

}  // namespace upto
