#pragma once

#include <optional>
#include <string_view>

#include "core/automata/language.h"
#include "core/automata/name_table.h"

namespace upto {

// A language given as an automaton whose states have names, so that `config` can refer to them.
class NamedStatesLanguage : public Language {
 public:
  using Language::Language;

  virtual std::optional<std::uint32_t> find_state(std::string_view name) const = 0;
  virtual const NameTable& state_names() const = 0;

  // The same leaf each time that it is asked for in one question.
  virtual Formula build_state(Builder& builder, std::uint32_t number) const = 0;
};

}  // namespace upto
