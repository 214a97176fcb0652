#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "core/base/sexpr.h"

namespace upto::smt {

// What `set-option` can change. The defaults are Z3's.
struct Options {
  enum class Effect { stored, ignored, unsupported };

  // Throws an Error for a bad value, and then changes nothing.
  Effect set(const SExpr& keyword, const SExpr& value, const SExprReader& source);
  std::optional<std::string> get(std::string_view keyword) const;
  // Commands that set them all.
  std::string script() const;

  bool prints_success = false;
  bool produces_models = true;
  bool produces_unsat_cores = false;
  bool has_global_declarations = false;
  std::uint64_t timeout_ms = 0;  // of each check; zero means none
};

}  // namespace upto::smt
