#include "core/syntax/regex/classes.h"

#include "core/syntax/regex/tree.h"
#include "core/syntax/unicode/unicode.h"

namespace upto::regex {
namespace {

using namespace std::string_view_literals;

struct AsciiClass {
  std::string_view name;
  std::string_view ends;  // the first and the last character of each range
};

constexpr AsciiClass ascii_classes[] = {
    {"digit", "09"},       {"word", "09AZ__az"},
    {"space", "\t\r  "},   {"alpha", "AZaz"},
    {"alnum", "09AZaz"},   {"upper", "AZ"},
    {"lower", "az"},       {"xdigit", "09AFaf"},
    {"blank", "\t\t  "},   {"punct", "!/:@[`{~"},
    {"graph", "!~"},       {"print", " ~"},
    {"ascii", "\0\x7F"sv}, {"cntrl", "\0\x1F\x7F\x7F"sv},
};

struct PropertyKey {
  std::string_view brief;
  std::string_view full;
};

constexpr PropertyKey property_keys[] = {
    {"gc", "generalcategory"}, {"sc", "script"}, {"scx", "scriptextensions"}, {"bc", "bidiclass"}};

}  // namespace

std::optional<RangeSet> ascii_class(std::string_view name) {
  for (const AsciiClass& entry : ascii_classes) {
    if (entry.name == name) {
      std::vector<Range> ranges(entry.ends.size() / 2);
      for (std::size_t index = 0; index < ranges.size(); ++index) {
        ranges[index] = {static_cast<char32_t>(entry.ends[2 * index]),
                         static_cast<char32_t>(entry.ends[2 * index + 1])};
      }
      return RangeSet(std::move(ranges));
    }
  }
  return std::nullopt;
}

std::string_view shorthand_name(char32_t letter) {
  switch (letter) {
    case 'd':
    case 'D':
      return "digit";
    case 's':
    case 'S':
      return "space";
    case 'w':
    case 'W':
      return "word";
    default:
      return {};
  }
}

RangeSet as_shorthand(char32_t letter, RangeSet set) {
  return letter >= 'a' ? std::move(set) : complement(set);
}

const RangeSet& unicode_word_characters() {
  static const RangeSet set =
      unicode::property("gc=l") | unicode::property("gc=n") | RangeSet::of('_');
  return set;
}

std::optional<RangeSet> keyed_property(std::string_view key, std::string_view value) {
  if (key.empty()) {
    std::optional<RangeSet> category = keyed_property("gc", value);
    return category ? category : unicode::find_property(value);
  }
  for (const PropertyKey& entry : property_keys) {
    if (key == entry.brief || key == entry.full) {
      return unicode::find_property(std::string(entry.brief).append("=").append(value));
    }
  }
  return std::nullopt;
}

}  // namespace upto::regex
