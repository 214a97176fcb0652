#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>

#include "core/automata/language.h"

namespace upto {

struct SmtState;

// What earlier requests left behind. It is only a cache: replaying their changes rebuilds it.
struct Session {
  std::map<std::string, LanguagePointer, std::less<>> languages;
  std::shared_ptr<SmtState> smt;  // made by the first `smt.run`
};

}  // namespace upto
