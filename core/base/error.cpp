#include "core/base/error.h"

#include <array>
#include <utility>

namespace upto {

std::string_view name_of(ErrorKind kind) {
  constexpr std::array names = {"syntax",       "unsupported",     "alphabet_mismatch",
                                "unknown_name", "unknown_session", "limit",
                                "busy",         "unauthorized",    "internal"};
  return names.at(static_cast<std::size_t>(kind));
}

std::string_view name_of(StopReason reason) {
  constexpr std::array names = {"timeout", "memory", "cancelled", "solver", "crashed"};
  return names.at(static_cast<std::size_t>(reason));
}

Place place_of(std::string_view utf8, std::size_t byte_offset) {
  Place place{1, 1};
  for (const char byte : utf8.substr(0, byte_offset)) {
    const bool continues_character = (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
    if (byte == '\n') {
      place = {place.line + 1, 1};
    } else if (!continues_character) {
      ++place.column;
    }
  }
  return place;
}

Error::Error(ErrorKind kind, std::string message, Place place)
    : kind_(kind), message_(std::move(message)), place_(place) {}

}  // namespace upto
