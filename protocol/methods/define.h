// For every method that gives a language a name.
#pragma once

#include "protocol/methods/method.h"

namespace upto {

inline constexpr std::size_t most_definitions = 100'000;
inline constexpr std::size_t longest_name_bytes = 1024;

// The parameter `name`, if the session may take a definition under it. Throws otherwise.
std::string read_name_to_define(const Call& call);

}  // namespace upto
