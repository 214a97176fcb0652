// Alphabets, words and guards, as requests write them.
#pragma once

#include "core/algebra/alphabet.h"
#include "core/base/value.h"
#include "protocol/json/reader.h"

namespace upto {

Alphabet decode_alphabet(Json json);

// A word or a guard. Only the algebra can tell whether it fits the alphabet.
Value decode_value(Json json, Budget& budget);

// A list of names, each kept once, in the order of their first mention.
std::vector<std::string> decode_names(Json json);

}  // namespace upto
