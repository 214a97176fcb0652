#include "core/syntax/guards.h"

#include "core/algebra/symbol_algebra.h"
#include "core/syntax/kat.h"
#include "core/syntax/regex.h"

namespace upto {
namespace {

const std::string& text_of(const Value& guard, Alphabet::Kind kind) {
  if (guard.kind != Value::Kind::text) {
    throw Error(ErrorKind::syntax,
                "expected a string, as every guard over " + std::string(name_of(kind)) + " is");
  }
  return guard.text;
}

void declare_symbols(const Value& guard, Alphabet& alphabet) {
  Alphabet mentioned{.kind = Alphabet::Kind::symbols};
  for (const Value& name : guard.items) {
    if (name.kind == Value::Kind::text) {
      mentioned.names.push_back(name.text);
    }
  }
  alphabet.join(mentioned);
}

}  // namespace

void declare_guard(const Value& guard, Alphabet& alphabet, Budget& budget) {
  if (alphabet.kind == Alphabet::Kind::symbols) {
    budget.poll(alphabet.names.size());
    declare_symbols(guard, alphabet);
  } else if (alphabet.kind == Alphabet::Kind::props) {
    declare_props_guard(text_of(guard, alphabet.kind), alphabet, budget);
  } else if (alphabet.kind == Alphabet::Kind::guarded_strings) {
    declare_kat_guard(text_of(guard, alphabet.kind), alphabet, budget);
  }
}

Guard read_guard(const Value& guard, Builder& builder) {
  const Alphabet::Kind kind = builder.alphabet().kind;
  switch (kind) {
    case Alphabet::Kind::unicode:
      return builder.algebra_as<RangeAlgebra>().atom(
          parse_character_set(text_of(guard, kind), builder.budget()));
    case Alphabet::Kind::symbols:
      return builder.algebra_as<SymbolAlgebra>().read_guard(guard);
    case Alphabet::Kind::props:
      return read_props_guard(text_of(guard, kind), builder);
    case Alphabet::Kind::smt:
      return read_smt_guard(text_of(guard, kind), builder);
    case Alphabet::Kind::guarded_strings:
      return read_kat_guard(text_of(guard, kind), builder);
    case Alphabet::Kind::words:
      return read_words_guard(guard, builder);
    default:
      throw Error(ErrorKind::unsupported,
                  "an automaton cannot have guards over " + std::string(name_of(kind)));
  }
}

}  // namespace upto
