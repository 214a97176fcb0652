#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/automata/language.h"

namespace upto {

enum class KatConstruction { antimirov, brzozowski, ilie_yu };

LanguagePointer parse_kat(std::string_view text, const std::vector<std::string>& tests,
                          KatConstruction construction, Budget& budget);

// The guarded strings that have a piece in one of `hypotheses`, KAT terms taken to be 0.
// `alphabet` says which names are tests. An error has its term's index as the pointer.
LanguagePointer parse_kat_hypotheses(const std::vector<std::string>& hypotheses,
                                     const Alphabet& alphabet, Budget& budget);

// The names that must be tests in a program, or in a condition, because of where they stand.
std::vector<std::string> kat_tests_in(std::string_view text, bool is_condition, Budget& budget);

// A guard over guarded strings is a term such as `b;p + !b`: an atom with the action that follows
// it, or with none, the last atom. Declaring it adds its actions to the alphabet.
void declare_kat_guard(std::string_view guard, Alphabet& alphabet, Budget& budget);
Guard read_kat_guard(std::string_view guard, Builder& builder);

}  // namespace upto
