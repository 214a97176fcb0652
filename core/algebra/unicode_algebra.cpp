#include "core/algebra/unicode_algebra.h"

#include <array>
#include <string_view>

#include "core/base/utf8.h"

namespace upto {
namespace {

constexpr std::array<Range, 12> readable_first = {{{U'a', U'z'},
                                                   {U'0', U'9'},
                                                   {U'A', U'Z'},
                                                   {U' ', U' '},
                                                   {U',', U'.'},
                                                   {U'#', U'~'},
                                                   {U'!', U'"'},
                                                   {0xC0, 0x24F},
                                                   {0x391, 0x4FF},
                                                   {0x4E00, 0x9FA5},
                                                   {U'\t', U'\n'},
                                                   {0xA1, 0xD7FF}}};

// JavaScript's flag u allows a backslash only before its syntax characters.
constexpr std::string_view special_outside = R"(\^$.|?*+()[]{})";
constexpr std::string_view special_inside = R"(\^-[])";

void append_character(std::string& text, char32_t character, std::string_view special) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  if (character < 0x20 || (character >= 0x7F && character <= 0xA0) || character == 0xAD) {
    text += {'\\', 'x', digits[character >> 4], digits[character & 15]};
    return;
  }
  if (character < 0x80 && special.find(static_cast<char>(character)) != std::string_view::npos) {
    text += '\\';
  }
  append_utf8(text, character);
}

std::string print_members(std::span<const Range> ranges) {
  std::string text;
  for (const Range range : ranges) {
    append_character(text, range.first, special_inside);
    if (range.last > range.first + 1) {
      text += '-';
    }
    if (range.last > range.first) {
      append_character(text, range.last, special_inside);
    }
  }
  return text;
}

}  // namespace

std::string print_character_set(std::span<const Range> ranges) {
  std::vector<Range> others;
  subtract_ranges(RangeSet::scalar_values().ranges(), ranges, others);
  if (others.empty()) {
    return R"([\s\S])";
  }
  if (ranges.empty()) {
    return R"([^\s\S])";
  }
  if (ranges.size() == 1 && ranges[0].first == ranges[0].last) {
    std::string text;
    append_character(text, ranges[0].first, special_outside);
    return text;
  }
  // The side that holds the last code point would have to spell it out.
  if (ranges.back().last == RangeSet::scalar_values().ranges().back().last) {
    return "[^" + print_members(others) + "]";
  }
  return "[" + print_members(ranges) + "]";
}

UnicodeAlgebra::UnicodeAlgebra(Budget& budget, const RangeSet& universe)
    : RangeAlgebra(universe, readable_first, budget) {}

Word UnicodeAlgebra::read_word(const Value& word) {
  if (word.kind != Value::Kind::text) {
    throw Error(ErrorKind::syntax, "expected a string: a word over unicode is one");
  }
  Word letters;
  letters.reserve(word.text.size());
  for (std::size_t offset = 0; offset < word.text.size();) {
    budget().poll();
    letters.push_back(Letter{read_utf8(word.text, offset)});
  }
  return letters;
}

Value UnicodeAlgebra::print_word(std::span<const Letter> word) {
  std::string text;
  for (const Letter letter : word) {
    append_utf8(text, letter.id);
  }
  return Value::of(std::move(text));
}

Value UnicodeAlgebra::print_guard(Guard guard) {
  return Value::of(print_character_set(ranges(guard)));
}

}  // namespace upto
