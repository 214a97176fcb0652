// What each command gives to `main`.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace upto {

enum ExitStatus { exit_holds = 0, exit_fails = 1, exit_error = 2, exit_unknown = 3 };

// The work that the command line chose, which returns the exit status. A subcommand's callback
// sets it. `main` runs it on a large stack, and reports what it throws as an error.
using CommandAction = std::function<int()>;

void add_serve_command(CLI::App& app, CommandAction& action);

// `solve` reads its own arguments, since other solvers' flags follow no convention. Both take
// all that follows the program's name: `solve …`, `FILE.smt2`, `-in` and the like.
bool is_solve_command(const std::vector<std::string>& arguments);
int run_solve_command(const std::vector<std::string>& arguments);

}  // namespace upto
