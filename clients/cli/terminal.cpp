#include "clients/cli/terminal.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "core/base/utf8.h"

namespace upto::cli {
namespace {

struct CharacterRange {
  char32_t first;
  char32_t last;
};

// Controls, odd spaces, marks of direction and joining, selectors, tags and private use.
constexpr std::array<CharacterRange, 17> unseen_characters = {{
    {0x00, 0x1F},
    {0x7F, 0xA0},
    {0xAD, 0xAD},
    {0x34F, 0x34F},
    {0x61C, 0x61C},
    {0x1680, 0x1680},
    {0x180B, 0x180F},
    {0x2000, 0x200F},
    {0x2028, 0x202F},
    {0x205F, 0x206F},
    {0x3000, 0x3000},
    {0xD7FC, 0xF8FF},
    {0xFDD0, 0xFDEF},
    {0xFE00, 0xFE0F},
    {0xFEFF, 0xFEFF},
    {0xFFF0, 0xFFFF},
    {0x323B0, 0x10FFFF},
}};

// East Asian scripts and emoji. A miss only moves a caret by a column.
constexpr std::array<CharacterRange, 8> wide_characters = {{
    {0x1100, 0x115F},
    {0x2E80, 0xA4CF},
    {0xAC00, 0xD7A3},
    {0xF900, 0xFAFF},
    {0xFE30, 0xFE6F},
    {0xFF01, 0xFF60},
    {0x1F300, 0x1FAFF},
    {0x20000, 0x3FFFD},
}};
constexpr std::array<CharacterRange, 1> combining_accents = {{{0x300, 0x36F}}};

// Characters shown on each side of a caret.
constexpr std::size_t caret_context = 45;

template <typename Ranges>
bool is_among(char32_t character, const Ranges& ranges) {
  return std::ranges::any_of(ranges, [&](CharacterRange range) {
    return range.first <= character && character <= range.last;
  });
}

char32_t next_character(std::string_view text, std::size_t& offset) {
  try {
    std::size_t length = 0;
    const char32_t character = read_utf8(text.substr(offset), length);
    offset += length;
    return character;
  } catch (const Error&) {
    ++offset;
    return U'?';
  }
}

void append_visibly(std::string& shown, char32_t character) {
  if (!is_among(character, unseen_characters)) {
    append_utf8(shown, character);
  } else if (character == '\n' || character == '\r' || character == '\t') {
    shown += character == '\n' ? "\\n" : character == '\r' ? "\\r" : "\\t";
  } else {
    std::array<char, 16> escape{};
    std::snprintf(escape.data(), escape.size(), character < 0x100 ? "\\x%02X" : "\\x{%X}",
                  static_cast<unsigned>(character));
    shown += escape.data();
  }
}

std::string_view line_at(std::string_view text, std::size_t number) {
  for (std::size_t line = 1; line < number && !text.empty(); ++line) {
    text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  }
  return text.substr(0, text.find('\n'));
}

}  // namespace

std::string visible(std::string_view text) {
  std::string shown;
  for (std::size_t offset = 0; offset < text.size();) {
    append_visibly(shown, next_character(text, offset));
  }
  return shown;
}

std::string quoted_word(std::string_view word) {
  std::string shown = "\"";
  for (std::size_t offset = 0; offset < word.size();) {
    const char32_t character = next_character(word, offset);
    if (character == '"' || character == '\\') {
      shown += '\\';
    }
    append_visibly(shown, character);
  }
  return shown + '"';
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  for (std::size_t offset = 0; offset < text.size();) {
    const char32_t character = next_character(text, offset);
    if (!is_among(character, combining_accents)) {
      width += is_among(character, wide_characters) ? 2 : 1;
    }
  }
  return width;
}

std::string caret_under(std::string_view text, Place place) {
  const std::string_view line = line_at(text, place.line);
  std::string before = place.column > caret_context + 1 ? "..." : "";
  std::string after;
  std::size_t offset = 0;
  for (std::size_t column = 1; offset < line.size() && column < place.column + caret_context;
       ++column) {
    const char32_t character = next_character(line, offset);
    if (column + caret_context >= place.column) {
      append_visibly(column < place.column ? before : after, character == '\t' ? ' ' : character);
    }
  }
  after += offset < line.size() ? "..." : "";
  return "  " + before + after + "\n  " + std::string(display_width(before), ' ') + "^\n";
}

void print_output(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write the answer");
  }
}

void print_diagnostic(std::string_view text) {
  std::fwrite(text.data(), 1, text.size(), stderr);
}

bool ProgressLine::is_wanted() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (terminal == nullptr || std::string(terminal) != "dumb");
}

void ProgressLine::show(double ms, std::uint64_t work, std::optional<unsigned> percent) {
  if (percent) {
    constexpr std::size_t width = 40;
    std::string bar(std::min(*percent, 100U) * width / 100, '#');
    bar.resize(width, '.');
    std::fprintf(stderr, "\r[%s] %3u%%  %.1f s\x1B[K", bar.c_str(), *percent, ms / 1e3);
  } else {
    std::fprintf(stderr, "\rworking: %.1f s, %.1f million steps\x1B[K", ms / 1e3,
                 static_cast<double>(work) / 1e6);
  }
  shown_ = true;
}

void ProgressLine::erase() {
  if (shown_) {
    print_diagnostic("\r\x1B[K");
    shown_ = false;
  }
}

}  // namespace upto::cli
