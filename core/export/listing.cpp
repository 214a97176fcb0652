#include "core/export/listing.h"

#include "core/automata/named_states.h"
#include "core/base/sexpr.h"
#include "core/export/export.h"

namespace upto {
namespace {

Value list_of(const std::vector<std::string>& names) {
  std::vector<Value> items;
  items.reserve(names.size());
  for (const std::string& name : names) {
    items.push_back(Value::of(name));
  }
  return Value::list(std::move(items));
}

Value alphabet_value(const Alphabet& alphabet) {
  switch (alphabet.kind) {
    case Alphabet::Kind::symbols:
      return Value::record({"symbols"}, {list_of(alphabet.names)});
    case Alphabet::Kind::props:
      return Value::record({"props"}, {list_of(alphabet.names)});
    case Alphabet::Kind::smt:
      return Value::record({"smt"}, {Value::record(alphabet.names, list_of(alphabet.sorts).items)});
    case Alphabet::Kind::guarded_strings:
      return Value::record({"kat"},
                           {Value::record({"tests", "actions"},
                                          {list_of(alphabet.names), list_of(alphabet.actions)})});
    case Alphabet::Kind::words:
      return Value::record({"words"}, {alphabet_value(alphabet.inner.front())});
    default:
      return Value::of("unicode");
  }
}

class AutomatonPrinter {
 public:
  AutomatonPrinter(Builder& builder, const Listing& listing)
      : builder_(builder), listing_(listing) {
    // SMT-LIB has no way to write a bar or a backslash in a symbol.
    const bool keeps_names = std::ranges::none_of(listing.states(), [](const auto& state) {
      return state.name.find_first_of("|\\") != std::string::npos;
    });
    for (const Listing::Entry& state : listing.states()) {
      names_.push_back(keeps_names ? state.name : "q" + std::to_string(names_.size()));
    }
  }

  Value print() {
    std::vector<Value> accepting;
    std::vector<Value> transitions;
    for (std::size_t number = 0; number < names_.size(); ++number) {
      const Listing::Entry& state = listing_.states()[number];
      if (state.accepts) {
        accepting.push_back(Value::of(names_[number]));
      }
      for (const Move& move : state.moves) {
        const Value guard = guards_.memoised(
            move.guard.id, [&] { return builder_.algebra().print_guard(move.guard); });
        builder_.budget().poll(1 + guard.items.size() + guard.text.size() / 16);
        transitions.push_back(Value::record(
            {"from", "guard", "to"}, {Value::of(names_[number]), guard, formula(move.target)}));
      }
    }
    Value automaton =
        Value::record({"alphabet", "initial", "final", "transitions"},
                      {alphabet_value(builder_.alphabet()), formula(listing_.initial())});
    automaton.items.push_back(Value::list(std::move(accepting)));
    automaton.items.push_back(Value::list(std::move(transitions)));
    Value language = Value::record({"automaton"}, {});
    language.items.push_back(std::move(automaton));
    return language;
  }

 private:
  Value formula(Formula configuration) {
    std::string text;
    append(configuration, text);
    return Value::of(std::move(text));
  }

  void append(Formula configuration, std::string& text) {
    builder_.budget().poll();
    const Formulas& formulas = builder_.formulas();
    if (is_constant(configuration)) {
      text += configuration == true_formula ? "true" : "false";
    } else if (formulas.is_leaf(configuration)) {
      const std::string& name = names_[listing_.number_of(configuration)];
      text += name == "true" || name == "false" ? "|" + name + "|" : quote_symbol(name);
    } else {
      text += formulas.kind(configuration) == Formulas::Kind::conjunction ? "(and" : "(or";
      for (const Formula operand : formulas.operands(configuration)) {
        append(operand, text += ' ');
      }
      text += ')';
    }
  }

  Builder& builder_;
  const Listing& listing_;
  std::vector<std::string> names_;
  FlatMap<Value> guards_;
};

}  // namespace

Listing::Listing(Builder& builder, Formula configuration) : initial_(configuration) {
  std::vector<Formula> leaves;
  discover(configuration, builder, leaves);
  for (std::size_t number = 0; number < leaves.size(); ++number) {
    const Formula leaf = leaves[number];
    std::vector<Move> moves = moves_of(builder.automaton(), builder.automaton().transition(leaf));
    for (const Move& move : moves) {
      discover(move.target, builder, leaves);
    }
    states_.push_back(
        {"q" + std::to_string(number), builder.formulas().accepts(leaf), std::move(moves)});
  }
}

void Listing::discover(Formula configuration, Builder& builder, std::vector<Formula>& leaves) {
  builder.budget().poll();
  if (!numbers_.try_insert(configuration.id, static_cast<std::uint32_t>(leaves.size()))) {
    return;
  }
  if (builder.formulas().is_leaf(configuration)) {
    leaves.push_back(configuration);
  }
  for (const Formula operand : builder.formulas().operands(configuration)) {
    discover(operand, builder, leaves);
  }
}

Listing Listing::of(Builder& builder, const Language& language) {
  const Formula whole = builder.build(language);
  // An automaton over guarded strings restricts itself, and other rules only forbid the empty word.
  const bool restricts = builder.alphabet().kind != Alphabet::Kind::guarded_strings &&
                         builder.formulas().accepts(whole);
  Listing listing(builder, restricts ? builder.rules().restrict(builder, whole) : whole);
  const auto* automaton = dynamic_cast<const NamedStatesLanguage*>(&language);
  if (automaton == nullptr) {
    return listing;
  }
  std::vector<std::string> names(listing.states_.size());
  std::size_t named = 0;
  const NameTable& table = automaton->state_names();
  for (std::uint32_t state = 0; state < table.size(); ++state) {
    builder.budget().poll();
    const Formula leaf = automaton->build_state(builder, state);
    if (builder.formulas().is_leaf(leaf) && listing.numbers_.find(leaf.id) != nullptr) {
      names[listing.number_of(leaf)] = table[state];
      ++named;
    }
  }
  for (std::size_t number = 0; named == names.size() && number < named; ++number) {
    listing.states_[number].name = std::move(names[number]);
  }
  return listing;
}

Value automaton_value(Builder& builder, const Listing& listing) {
  return AutomatonPrinter(builder, listing).print();
}

Value write_automaton(const Language& language, Budget& budget) {
  Builder builder(language.declaration(), budget);
  return automaton_value(builder, Listing::of(builder, language));
}

}  // namespace upto
