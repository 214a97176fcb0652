// Declared, but not built yet.
#include "core/syntax/regex.h"

namespace upto {

LanguagePointer parse_regex(std::string_view, const RegexOptions&, Budget&) {
  throw Error(ErrorKind::unsupported, "parse_regex is not built yet");
}

RangeSet parse_character_set(std::string_view, Budget&) {
  throw Error(ErrorKind::unsupported, "parse_character_set is not built yet");
}

}  // namespace upto
