#pragma once

#include <string>
#include <string_view>

namespace upto {

// Decodes the character at `offset`, and moves past it. Throws a `syntax` Error on bad UTF-8.
char32_t read_utf8(std::string_view text, std::size_t& offset);

std::u32string decode_utf8(std::string_view text);

void append_utf8(std::string& text, char32_t character);

}  // namespace upto
