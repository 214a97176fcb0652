// The commands that change the assertion stack. One that throws has changed nothing.
#pragma once

#include "core/smtlib/script/state.h"

namespace upto::smt {

void declare_const(const Command& command);
void declare_fun(const Command& command);
void declare_sort(const Command& command);
void define_const(const Command& command);
void define_fun(const Command& command);
void define_sort(const Command& command);
void assert_term(const Command& command);
void push(const Command& command);
void pop(const Command& command);
void reset_assertions(const Command& command);

}  // namespace upto::smt
