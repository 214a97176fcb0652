// Guards in the protocol's notation, for any alphabet.
#pragma once

#include "core/automata/builder.h"

namespace upto {

class DiagramAlgebra;

// Adds the symbols or propositions that `guard` mentions to `alphabet`.
void declare_guard(const Value& guard, Alphabet& alphabet, Budget& budget);
Guard read_guard(const Value& guard, Builder& builder);

// The same for one kind of alphabet each.
void declare_props_guard(std::string_view guard, Alphabet& alphabet, Budget& budget);
Guard read_props_guard(std::string_view guard, Builder& builder);
Guard read_props_guard(std::string_view guard, DiagramAlgebra& algebra);
Guard read_smt_guard(std::string_view guard, Builder& builder);
Guard read_words_guard(const LanguagePointer& guard, Builder& builder);
// Takes only the forms that are printed: the protocol reads a user's guard as a language.
Guard read_words_guard(const Value& guard, Builder& builder);

}  // namespace upto
