// String literals and numbers, as SMT-LIB writes them.
#pragma once

#include <string>
#include <string_view>

#include "core/algebra/smt/terms.h"

namespace upto::smt {

inline constexpr char32_t last_character = 0x2FFFF;

// The characters of a literal, given without its outer quotes. Only `""`, `\uXXXX` and `\u{X}`
// are escapes. Other text is read as UTF-8, and throws a `syntax` Error where it is not.
std::u32string read_string_literal(std::string_view content);

// The same in reverse, in printable ASCII, and with no quote to double.
std::string escape_string(std::u32string_view characters);

// A numeral, a decimal, or a #x or #b literal.
Term read_number(std::string_view text, Terms& terms);
// The bit vector of that width whose value is `digits`, modulo its range.
Term make_bit_vector(std::string_view digits, std::uint32_t width, Terms& terms);

// A ground term of Booleans, integers, strings and languages.
std::string print_term(Term term, const Terms& terms, Budget& budget);

}  // namespace upto::smt
