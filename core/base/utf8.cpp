#include "core/base/utf8.h"

#include <array>
#include <bit>

#include "core/base/error.h"

namespace upto {
namespace {

[[noreturn]] void reject(std::string_view text, std::size_t offset) {
  throw Error(ErrorKind::syntax, "invalid UTF-8", place_of(text, offset));
}

}  // namespace

char32_t read_utf8(std::string_view text, std::size_t& offset) {
  const auto lead = static_cast<unsigned char>(text[offset]);
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length == 0) {
    ++offset;
    return lead;
  }
  if (length == 1 || length > 4 || offset + length > text.size()) {
    reject(text, offset);
  }
  char32_t character = lead & (0x7FU >> length);
  for (const char byte : text.substr(offset + 1, length - 1)) {
    if ((byte & 0xC0) != 0x80) {
      reject(text, offset);
    }
    character = character << 6 | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 5> smallest = {0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = character >= 0xD800 && character <= 0xDFFF;
  if (character < smallest[length] || character > 0x10FFFF || surrogate) {
    reject(text, offset);
  }
  offset += length;
  return character;
}

std::u32string decode_utf8(std::string_view text) {
  std::u32string characters;
  characters.reserve(text.size());
  for (std::size_t offset = 0; offset < text.size();) {
    characters.push_back(read_utf8(text, offset));
  }
  return characters;
}

void append_utf8(std::string& text, char32_t character) {
  if (character < 0x80) {
    text.push_back(static_cast<char>(character));
    return;
  }
  const int continuations = character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
  text.push_back(static_cast<char>(0xFF80 >> continuations | character >> (6 * continuations)));
  for (int shift = 6 * (continuations - 1); shift >= 0; shift -= 6) {
    text.push_back(static_cast<char>(0x80 | (character >> shift & 0x3F)));
  }
}

}  // namespace upto
