#include "core/syntax/regex/pcre_classes.h"

#include "core/syntax/regex/classes.h"
#include "core/syntax/regex/tree.h"
#include "core/syntax/unicode/unicode.h"

namespace upto::regex {
namespace {

using unicode::property;

// What marks the page, and the format characters but for a few invisible ones.
RangeSet graphic_characters() {
  const RangeSet invisible({{0x061C, 0x061C}, {0x180E, 0x180E}, {0x2066, 0x2069}});
  return complement(property("gc=z") | property("gc=c")) | (property("gc=cf") - invisible);
}

std::optional<RangeSet> pcre_own_property(std::string_view name) {
  if (name == "l&") {
    return property("gc=lc");
  }
  if (name == "xan") {
    return unicode_word_characters() - RangeSet::of('_');
  }
  if (name == "xsp" || name == "xps") {
    return property("gc=z") | horizontal_space() | vertical_space();
  }
  if (name == "xwd") {
    return unicode_word_characters();
  }
  if (name == "xuc") {
    return RangeSet({{'$', '$'}, {'@', '@'}, {'`', '`'}, {0xA0, unicode::last_code_point}});
  }
  return std::nullopt;
}

}  // namespace

RangeSet horizontal_space() {
  return property("gc=zs") | RangeSet({{'\t', '\t'}, {0x180E, 0x180E}});
}

RangeSet vertical_space() {
  return RangeSet({{'\n', '\r'}, {0x85, 0x85}, {0x2028, 0x2029}});
}

std::optional<RangeSet> pcre_class(std::string_view name, bool unicode_classes) {
  if (!unicode_classes) {
    return ascii_class(name);
  }
  static constexpr std::pair<std::string_view, std::string_view> as_properties[] = {
      {"alnum", "Xan"}, {"alpha", "L"},   {"cntrl", "Cc"}, {"digit", "Nd"},
      {"lower", "Ll"},  {"space", "Xps"}, {"upper", "Lu"}, {"word", "Xwd"}};
  for (const auto& [class_name, property_name] : as_properties) {
    if (name == class_name) {
      return pcre_property(property_name);
    }
  }
  if (name == "blank") {
    return horizontal_space();
  }
  if (name == "graph") {
    return graphic_characters();
  }
  if (name == "print") {
    return graphic_characters() | property("gc=zs") | RangeSet::of(0x180E);
  }
  if (name == "punct") {
    return property("gc=p") | ascii_class("punct").value();
  }
  return ascii_class(name);
}

std::optional<RangeSet> pcre_property(std::string_view name) {
  const std::string loose = unicode::loose_name(name);
  const std::size_t separator = loose.find_first_of(":=");
  const bool has_key = separator != std::string::npos;
  const std::string key = has_key ? loose.substr(0, separator) : "";
  const std::string value = has_key ? loose.substr(separator + 1) : loose;
  if (!has_key || key == "scx" || key == "scriptextensions") {
    // Here a script's extensions never take a character away from it.
    if (const std::optional<RangeSet> extended = keyed_property("scx", value)) {
      return *extended | property("sc=" + value);
    }
  }
  std::optional<RangeSet> own = pcre_own_property(loose);
  return own ? own : keyed_property(key, value);
}

}  // namespace upto::regex
