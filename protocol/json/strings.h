// JSON's string literals, which make up nearly all of a large request.
#pragma once

#include <string>
#include <string_view>

namespace upto {

// The offset after the literal whose opening quote is at `start`. Throws a `syntax` Error, with
// its place in `text`, if it is not well formed or not UTF-8.
std::size_t skip_string_literal(std::string_view text, std::size_t start);

// What the inside of a well-formed literal means. Throws a `syntax` Error on a lone surrogate.
std::string unescape(std::string_view inside);

}  // namespace upto
