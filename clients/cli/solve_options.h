// The arguments of `upto solve`, which takes the usual flags of Z3 and cvc5 as well as its own.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/budget.h"

namespace upto::cli {

struct SolveOptions {
  std::optional<std::string> file;  // standard input if there is none
  std::string preamble;             // commands that the flags stand for
  Limits limits;                    // the time is that of each check
  std::uint64_t total_ms = 0;
  bool may_hand_over = true;
  bool is_called_as_z3 = false;
  bool prints_models = false;
  bool prints_statistics = false;
  bool prints_json = false;
  bool wants_help = false;
  bool wants_version = false;
  std::optional<std::string> server;
  std::optional<std::string> session;
  std::optional<std::string> token_file;
};

// Throws a `syntax` Error.
SolveOptions read_solve_options(const std::vector<std::string>& arguments);

// Whether it is a flag that only an SMT solver takes.
bool is_solver_flag(std::string_view argument);

extern const std::string_view solve_help;

}  // namespace upto::cli
