// SMT-LIB 2.6, the command language.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "core/base/budget.h"
#include "core/base/stats.h"

namespace upto::smt {

struct State;

struct Settings {
  bool may_hand_over = true;  // to Z3, what lies outside our fragment
  // The text is an earlier `replay_script`: nothing is decided, and an error is thrown.
  bool is_replay = false;
  bool quotes_echo = true;             // as the standard says, and Z3 does not
  std::uint64_t longest_check_ms = 0;  // besides :timeout; zero means no limit
  std::string_view version;
};

struct Transcript {
  std::string output;
  Stats stats;          // of all its checks
  std::string verdict;  // of the last
  // Repeats what was done to the state. One that starts with (reset) needs no earlier ones.
  std::string replay_script;
  std::optional<StopReason> reason;  // why a command was stopped, if one was
  bool has_errors = false;
  bool has_exited = false;
  bool was_abandoned = false;  // before its end, so later commands would be answered wrongly
};

class Interpreter {
 public:
  Interpreter();
  ~Interpreter();

  // A faulty command gets an error as its response, and changes nothing. Once the budget is
  // spent, checks answer `unknown`, and other commands get a moment more; if that does not do,
  // an error says where the script was abandoned.
  Transcript run(std::string_view script, Place origin, const Settings& settings, Budget& budget);

 private:
  class Run;

  std::unique_ptr<State> state_;
  std::size_t replay_bytes_ = 0;  // of the replay scripts since the last that started afresh
  std::size_t live_term_bytes_ = 0;
};

}  // namespace upto::smt
