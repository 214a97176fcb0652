#include "core/base/text_file.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "core/base/error.h"
#include "core/base/utf8.h"

namespace upto {
namespace {

using namespace std::string_view_literals;

struct Encoding {
  std::string_view mark;
  std::size_t unit_bytes;
  bool big_endian;
};

// UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
constexpr std::array<Encoding, 4> wide_encodings = {{
    {"\xFF\xFE\0\0"sv, 4, false},
    {"\0\0\xFE\xFF"sv, 4, true},
    {"\xFF\xFE"sv, 2, false},
    {"\xFE\xFF"sv, 2, true},
}};
constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

char32_t unit_at(std::string_view bytes, std::size_t offset, const Encoding& encoding) {
  char32_t unit = 0;
  for (std::size_t index = 0; index < encoding.unit_bytes; ++index) {
    const std::size_t next = encoding.big_endian ? index : encoding.unit_bytes - 1 - index;
    unit = unit << 8 | static_cast<unsigned char>(bytes[offset + next]);
  }
  return unit;
}

// Without a mark, a wide encoding shows by the zero bytes around an opening ASCII character.
bool is_in(std::string_view bytes, const Encoding& encoding) {
  if (bytes.starts_with(encoding.mark)) {
    return true;
  }
  if (bytes.empty() || bytes.size() % encoding.unit_bytes != 0) {
    return false;
  }
  const char32_t first = unit_at(bytes, 0, encoding);
  return first > 0 && first < 0x80;
}

std::string narrow(std::string_view bytes, const Encoding& encoding) {
  std::string text;
  std::size_t offset = bytes.starts_with(encoding.mark) ? encoding.mark.size() : 0;
  const auto fail = [&] {
    const std::string name = "UTF-" + std::to_string(8 * encoding.unit_bytes);
    throw Error(ErrorKind::syntax, "the file starts as " + name + ", but is not valid " + name,
                place_of(text, text.size()));
  };
  const auto next_unit = [&] {
    if (offset + encoding.unit_bytes > bytes.size()) {
      fail();
    }
    offset += encoding.unit_bytes;
    return unit_at(bytes, offset - encoding.unit_bytes, encoding);
  };
  while (offset < bytes.size()) {
    char32_t character = next_unit();
    if (encoding.unit_bytes == 2 && character >= 0xD800 && character < 0xDC00) {
      const char32_t low = next_unit();
      if (low < 0xDC00 || low > 0xDFFF) {
        fail();
      }
      character = 0x10000 + ((character - 0xD800) << 10) + (low - 0xDC00);
    }
    if (character > 0x10FFFF || (character >= 0xD800 && character <= 0xDFFF)) {
      fail();
    }
    append_utf8(text, character);
  }
  return text;
}

void require_utf8(std::string_view text) {
  std::size_t offset = 0;
  try {
    while (offset < text.size()) {
      if (static_cast<unsigned char>(text[offset]) < 0x80) {
        ++offset;
      } else {
        read_utf8(text, offset);
      }
    }
  } catch (const Error& error) {
    throw Error(ErrorKind::syntax,
                "the file is not UTF-8; if it is in a code page such as Latin-1, save it as UTF-8",
                error.place());
  }
}

void unify_line_ends(std::string& text) {
  if (text.find('\r') == std::string::npos) {
    return;
  }
  if (text.find('\n') == std::string::npos) {
    std::ranges::replace(text, '\r', '\n');
    return;
  }
  std::size_t kept = 0;
  for (const char byte : text) {
    while (byte == '\n' && kept > 0 && text[kept - 1] == '\r') {
      --kept;
    }
    text[kept++] = byte;
  }
  text.resize(kept);
}

std::string read_all(std::FILE* file, const std::string& path) {
  std::string bytes;
  std::array<char, 1 << 16> block;
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file)) {
    bytes.append(block.data(), count);
  }
  if (std::ferror(file) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot read " + path);
  }
  return bytes;
}

}  // namespace

std::string decode_text(std::string bytes) {
  const auto wide = std::ranges::find_if(
      wide_encodings, [&](const Encoding& encoding) { return is_in(bytes, encoding); });
  std::string text = wide == wide_encodings.end() ? std::move(bytes) : narrow(bytes, *wide);
  if (text.starts_with(utf8_mark)) {
    text.erase(0, utf8_mark.size());
  }
  unify_line_ends(text);
  require_utf8(text);
  return text;
}

std::string read_file(const std::string& path) {
  if (path == "-") {
    return read_all(stdin, "standard input");
  }
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                             &std::fclose);
  if (!file) {
    throw std::system_error(errno, std::generic_category(), "cannot read " + path);
  }
  return read_all(file.get(), path);
}

std::string read_text_file(const std::string& path) {
  return decode_text(read_file(path));
}

}  // namespace upto
