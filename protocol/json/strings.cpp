#include "protocol/json/strings.h"

#include <array>
#include <bit>
#include <charconv>
#include <cstdint>
#include <cstring>

#include "core/base/error.h"
#include "core/base/utf8.h"

namespace upto {
namespace {

// The compiler maps this to the processor's vector instructions.
using ByteBlock = signed char __attribute__((vector_size(16)));
constexpr std::size_t block_bytes = sizeof(ByteBlock);

constexpr std::string_view escape_letters = "n\"\\/bfrt";
constexpr std::string_view escaped_bytes = "\n\"\\/\b\f\r\t";

ByteBlock load_block(const char* bytes) {
  ByteBlock block;
  std::memcpy(&block, bytes, block_bytes);
  return block;
}

// The index of the first byte that a comparison marked, or `block_bytes`.
std::size_t first_marked(ByteBlock marks) {
  std::array<std::uint64_t, 2> halves{};
  std::memcpy(halves.data(), &marks, block_bytes);
  if ((halves[0] | halves[1]) == 0) {
    return block_bytes;
  }
  const std::uint64_t half = halves[0] != 0 ? halves[0] : halves[1];
  const int bits =
      std::endian::native == std::endian::little ? std::countr_zero(half) : std::countl_zero(half);
  return (halves[0] != 0 ? 0 : 8) + static_cast<std::size_t>(bits) / 8;
}

// Passes printable ASCII, and also "\n", since a file that is sent as a string has one every few
// bytes. It may stop between that escape's two bytes, the second of which is harmless.
std::size_t skip_ordinary_bytes(std::string_view text, std::size_t offset) {
  while (offset + block_bytes < text.size()) {
    const ByteBlock block = load_block(text.data() + offset);
    const ByteBlock following = load_block(text.data() + offset + 1);
    const std::size_t ordinary =
        first_marked((block < ' ') | (block == '"') | ((block == '\\') & (following != 'n')));
    if (ordinary != block_bytes) {
      return offset + ordinary;
    }
    offset += block_bytes;
  }
  return offset;
}

bool read_code_unit(std::string_view escape, std::uint32_t& unit) {
  return escape.size() >= 6 && escape.starts_with("\\u") &&
         std::from_chars(escape.data() + 2, escape.data() + 6, unit, 16).ptr == escape.data() + 6;
}

std::size_t skip_escape(std::string_view text, std::size_t offset) {
  if (offset + 1 < text.size() && escape_letters.find(text[offset + 1]) != std::string::npos) {
    return offset + 2;
  }
  std::uint32_t unit = 0;
  if (read_code_unit(text.substr(offset), unit)) {
    return offset + 6;
  }
  throw Error(ErrorKind::syntax,
              "expected a JSON escape; a backslash itself is written twice, as in \"\\\\d\"",
              place_of(text, offset));
}

// Decodes the "\uXXXX" at `offset`, or the pair of them, and moves past it.
char32_t read_unicode_escape(std::string_view inside, std::size_t& offset) {
  std::uint32_t unit = 0;
  read_code_unit(inside.substr(offset), unit);
  offset += 6;
  if (unit < 0xD800 || unit > 0xDFFF) {
    return unit;
  }
  std::uint32_t low = 0;
  if (unit >= 0xDC00 || !read_code_unit(inside.substr(offset), low) || (low >> 10) != 0x37) {
    throw Error(ErrorKind::syntax, std::string(inside.substr(offset - 6, 6)) +
                                       " is half of a surrogate pair, and no character");
  }
  offset += 6;
  return 0x10000 + ((unit - 0xD800) << 10) + (low - 0xDC00);
}

}  // namespace

std::size_t skip_string_literal(std::string_view text, std::size_t start) {
  std::size_t offset = start + 1;
  while ((offset = skip_ordinary_bytes(text, offset)) < text.size()) {
    const auto byte = static_cast<unsigned char>(text[offset]);
    if (byte == '"') {
      return offset + 1;
    }
    if (byte == '\\') {
      offset = skip_escape(text, offset);
    } else if (byte >= 0x80) {
      read_utf8(text, offset);
    } else if (byte >= ' ') {
      ++offset;
    } else {
      throw Error(ErrorKind::syntax, "a control character in a JSON string must be escaped",
                  place_of(text, offset));
    }
  }
  throw Error(ErrorKind::syntax, "expected a closing quote for this string", place_of(text, start));
}

std::string unescape(std::string_view inside) {
  // No escape is shorter than its meaning, so a block that can be read can be written too.
  std::string text(inside.size(), '\0');
  char* out = text.data();
  std::size_t offset = 0;
  while (offset < inside.size()) {
    if (offset + block_bytes <= inside.size()) {
      const ByteBlock block = load_block(inside.data() + offset);
      std::memcpy(out, &block, block_bytes);
      const std::size_t plain = first_marked(block == '\\');
      out += plain;
      offset += plain;
      if (plain == block_bytes) {
        continue;
      }
    } else if (inside[offset] != '\\') {
      *out++ = inside[offset++];
      continue;
    }
    const char letter = inside[offset + 1];
    if (letter == 'u') {
      std::string character;
      append_utf8(character, read_unicode_escape(inside, offset));
      out += character.copy(out, character.size());
    } else {
      *out++ = letter == 'n' ? '\n' : escaped_bytes[escape_letters.find(letter)];
      offset += 2;
    }
  }
  text.resize(static_cast<std::size_t>(out - text.data()));
  return text;
}

}  // namespace upto
