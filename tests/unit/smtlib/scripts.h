#pragma once

#include <string>

#include "core/smtlib/script/interpreter.h"

namespace upto::smt {

inline Transcript run(Interpreter& interpreter, std::string_view script, Settings settings = {},
                      Limits limits = {}) {
  Budget budget(limits);
  return interpreter.run(script, {1, 1}, settings, budget);
}

inline std::string output_of(std::string_view script, Settings settings = {}) {
  Interpreter interpreter;
  return run(interpreter, script, settings).output;
}

}  // namespace upto::smt
