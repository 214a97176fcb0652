#include <algorithm>
#include <cctype>
#include <charconv>

#include "core/algebra/diagram_algebra.h"
#include "core/algebra/symbol_algebra.h"
#include "core/automata/builder.h"
#include "core/automata/nfa_conversion.h"
#include "core/syntax/automata/file_text.h"
#include "core/syntax/automaton_files.h"

namespace upto {
namespace {

bool is_word_byte(char byte) {
  return is_name_byte(byte) || static_cast<unsigned char>(byte) >= 0x80;
}

bool is_bare_word(std::string_view name) {
  return !name.empty() && std::ranges::all_of(name, is_word_byte);
}

std::string mata_name(std::string_view name) {
  if (is_bare_word(name) && name != "true" && name != "false") {
    return std::string(name);
  }
  std::string quoted = "\"";
  for (const char byte : name) {
    if (byte == '\n') {
      throw Error(ErrorKind::unsupported, "a name in a .mata file cannot hold a line break");
    }
    quoted += byte == '"' || byte == '\\' ? "\\" : "";
    quoted += byte;
  }
  return quoted + '"';
}

std::string mata_character(char32_t character) {
  if (character < 0x80 && std::isalnum(static_cast<int>(character)) != 0) {
    return {static_cast<char>(character)};
  }
  char digits[8];
  char* end = std::to_chars(digits, digits + sizeof digits, std::uint32_t{character}, 16).ptr;
  return "\\u{" + std::string(digits, end) + "}";
}

// `marker`, lengthened until it starts no name of the alphabet.
std::string unused_prefix(std::string marker, const Alphabet& alphabet, Budget& budget) {
  for (const std::string& name : alphabet.names) {
    while (name.starts_with(marker)) {
      budget.poll(marker.size());
      marker += name.size() > marker.size() && name[marker.size()] == '_' ? 'x' : '_';
    }
  }
  return marker;
}

template <typename Visit>
void for_each_symbol(Builder& builder, Guard guard, Visit&& visit) {
  const auto& algebra = builder.algebra_as<SymbolAlgebra>();
  for (const Range range : algebra.ranges(guard)) {
    for (char32_t number = range.first; number <= range.last; ++number) {
      builder.budget().poll();
      visit(algebra.name(Letter{number}));
    }
  }
}

// The words that questions about `language` take into account.
Formula build_within_universe(Builder& builder, const Language& language) {
  const Formula whole = builder.build(language);
  return builder.formulas().conjoin(whole, builder.rules().universe(builder));
}

class MataWriter {
 public:
  explicit MataWriter(Builder& builder)
      : builder_(builder),
        formulas_(builder.formulas()),
        kind_(builder.alphabet().kind),
        state_prefix_(unused_prefix("q", builder.alphabet(), builder.budget())),
        node_prefix_(unused_prefix("n", builder.alphabet(), builder.budget())) {}

  std::string write(Formula configuration) {
    if (has_alternation(builder_.automaton(), configuration)) {
      write_afa(configuration);
    } else {
      write_nfa(to_nfa(builder_.automaton(), configuration));
    }
    return std::move(text_);
  }

 private:
  void write_header(std::string_view type) {
    text_ = type;
    if (kind_ != Alphabet::Kind::symbols && kind_ != Alphabet::Kind::props) {
      text_ += "-intervals\n%Alphabet-utf\n";
      return;
    }
    text_ +=
        kind_ == Alphabet::Kind::symbols ? "-explicit\n%Alphabet-enum" : "-bits\n%Alphabet-enum";
    for (const std::string& name : builder_.alphabet().names) {
      text_ += " " + mata_name(name);
    }
    text_ += '\n';
  }

  void write_nfa(const Nfa& nfa) {
    write_header("@NFA");
    text_ += "%Initial";
    for (const std::uint32_t state : nfa.initial) {
      text_ += " " + state_name(state);
    }
    text_ += "\n%Final";
    for (std::uint32_t state = 0; state < nfa.size(); ++state) {
      text_ += nfa.accepting[state] != 0 ? " " + state_name(state) : "";
    }
    text_ += '\n';
    for (std::uint32_t state = 0; state < nfa.size(); ++state) {
      for (const Nfa::Move move : nfa.moves_from(state)) {
        const auto write_line = [&](const std::string& label) {
          builder_.budget().poll(1 + label.size() / 16);
          text_ += state_name(state) + " " + label + " " + state_name(move.target) + "\n";
        };
        if (kind_ == Alphabet::Kind::symbols) {
          for_each_symbol(builder_, move.guard(),
                          [&](const std::string& name) { write_line(mata_name(name)); });
        } else {
          write_line(label_of(move.guard()));
        }
      }
    }
  }

  void write_afa(Formula configuration) {
    const std::vector<Formula> states = reachable_leaves(builder_.automaton(), configuration);
    std::string rejecting;
    for (std::uint32_t state = 0; state < states.size(); ++state) {
      names_.insert(states[state].id, state_name(state));
      if (!formulas_.accepts(states[state])) {
        rejecting += (rejecting.empty() ? "!" : " & !") + state_name(state);
      }
    }
    write_header("@AFA");
    text_ += "%Initial ";
    write_unshared(configuration);
    text_ += "\n%Final " + (rejecting.empty() ? "\\true" : rejecting) + "\n";
    for (std::uint32_t state = 0; state < states.size(); ++state) {
      const std::string transition = spell(builder_.automaton().transition(states[state]), 0);
      text_ += state_name(state) + " " + transition + "\n";
    }
  }

  // %Initial cannot use nodes.
  void write_unshared(Formula configuration) {
    builder_.budget().poll();
    if (is_constant(configuration) || formulas_.is_leaf(configuration)) {
      text_ += spell(configuration, 0);
      return;
    }
    std::string_view separator = "(";
    for (const Formula operand : formulas_.operands(configuration)) {
      text_ += std::exchange(separator, connective_of(configuration));
      write_unshared(operand);
    }
    text_ += ')';
  }

  // A compound below the moves of a transition becomes a node, and so is written once.
  std::string spell(Formula formula, unsigned depth) {
    builder_.budget().poll();
    if (is_constant(formula)) {
      return formula == true_formula ? "\\true" : "\\false";
    }
    if (formulas_.kind(formula) == Formulas::Kind::guard) {
      return label_of(builder_.automaton().guard_of(formula));
    }
    if (const std::string* name = names_.find(formula.id)) {
      return *name;
    }
    const bool is_node = depth > 0 && formulas_.depth(formula) > 1;
    std::string text;
    for (const Formula operand : formulas_.operands(formula)) {
      text += text.empty() ? "" : connective_of(formula);
      text += spell(operand, depth + 1);
    }
    if (!is_node) {
      return depth == 0 ? text : "(" + text + ")";
    }
    std::string name = node_prefix_ + std::to_string(node_count_++);
    text_ += name + " " + text + "\n";
    names_.insert(formula.id, name);
    return name;
  }

  const char* connective_of(Formula compound) const {
    return formulas_.kind(compound) == Formulas::Kind::conjunction ? " & " : " | ";
  }

  std::string label_of(Guard guard) {
    return labels_.memoised(guard.id, [&]() -> std::string {
      if (!builder_.algebra().satisfiable(guard)) {
        return "\\false";
      }
      std::string text;
      if (kind_ == Alphabet::Kind::props) {
        const Notation notation{"\\true", "\\false", false, mata_name};
        text = builder_.algebra_as<DiagramAlgebra>().print_formula(diagram_of(guard), notation);
        return "(" + text + ")";
      }
      if (kind_ == Alphabet::Kind::symbols) {
        for_each_symbol(builder_, guard, [&](const std::string& name) {
          text += (text.empty() ? "(" : " | ") + mata_name(name);
        });
        return text + ")";
      }
      for (const Range range : builder_.algebra_as<RangeAlgebra>().ranges(guard)) {
        text += mata_character(range.first);
        text += range.first == range.last ? "" : "-" + mata_character(range.last);
      }
      return "[" + text + "]";
    });
  }

  std::string state_name(std::uint32_t state) const {
    return state_prefix_ + std::to_string(state);
  }

  Builder& builder_;
  const Formulas& formulas_;
  Alphabet::Kind kind_;
  std::string state_prefix_;
  std::string node_prefix_;
  std::size_t node_count_ = 0;
  FlatMap<std::string> names_;
  FlatMap<std::string> labels_;
  std::string text_;
};

[[noreturn]] void reject_alphabet(std::string_view format, Alphabet::Kind kind) {
  throw Error(ErrorKind::unsupported, "a " + std::string(format) +
                                          " file cannot hold an automaton over " +
                                          std::string(name_of(kind)));
}

}  // namespace

std::string write_mata(const Language& language, Budget& budget) {
  const Alphabet::Kind kind = language.declaration().alphabet.kind;
  if (kind != Alphabet::Kind::unspecified && kind != Alphabet::Kind::unicode &&
      kind != Alphabet::Kind::symbols && kind != Alphabet::Kind::props) {
    reject_alphabet(".mata", kind);
  }
  Builder builder(language.declaration(), budget);
  return MataWriter(builder).write(build_within_universe(builder, language));
}

std::string write_timbuk(const Language& language, Budget& budget) {
  const Alphabet& alphabet = language.declaration().alphabet;
  if (alphabet.kind != Alphabet::Kind::symbols) {
    reject_alphabet("Timbuk", alphabet.kind);
  }
  std::string text = "Ops";
  for (const std::string& name : alphabet.names) {
    if (!is_bare_word(name)) {
      throw Error(ErrorKind::unsupported,
                  "a Timbuk file cannot hold the symbol " + quoted_for_message(name));
    }
    text += " " + name + ":1";
  }
  Builder builder(language.declaration(), budget);
  const Nfa nfa = to_nfa(builder.automaton(), build_within_universe(builder, language));
  const std::string start = unused_prefix("x", alphabet, budget);
  const std::string prefix = unused_prefix("q", alphabet, budget);
  const auto name_of_state = [&](std::uint32_t state) { return prefix + std::to_string(state); };
  std::string accepting;
  text += " " + start + ":0\n\nAutomaton A\nStates";
  for (std::uint32_t state = 0; state < nfa.size(); ++state) {
    budget.poll();
    text += " " + name_of_state(state);
    accepting += nfa.accepting[state] != 0 ? " " + name_of_state(state) : "";
  }
  text += "\nFinal States" + accepting + "\nTransitions\n";
  for (const std::uint32_t state : nfa.initial) {
    text += start + " -> " + name_of_state(state) + "\n";
  }
  for (std::uint32_t state = 0; state < nfa.size(); ++state) {
    for (const Nfa::Move move : nfa.moves_from(state)) {
      for_each_symbol(builder, move.guard(), [&](const std::string& symbol) {
        text += symbol + "(" + name_of_state(state) + ") -> " + name_of_state(move.target) + "\n";
      });
    }
  }
  return text;
}

}  // namespace upto
