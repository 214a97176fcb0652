// The commands that look at the state. Each returns its response, without the last newline.
#pragma once

#include "core/smtlib/script/state.h"

namespace upto::smt {

// These need a check whose result is `sat`.
std::string get_model(const Command& command);
std::string get_value(const Command& command);
std::string get_assignment(const Command& command);
std::string evaluate(const Command& command);

// These need one whose result is `unsat`.
std::string get_unsat_core(const Command& command, bool may_hand_over);
std::string get_unsat_assumptions(const Command& command, bool may_hand_over);

std::string get_assertions(const Command& command);
std::string get_info(const Command& command, std::string_view version);
std::string get_option(const Command& command);

}  // namespace upto::smt
