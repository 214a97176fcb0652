#include "clients/cli/commands.h"
#include "core/base/error.h"

namespace upto {

bool is_solve_command(const std::vector<std::string>& arguments) {
  return !arguments.empty() && arguments.front() == "solve";
}

int run_solve_command(const std::vector<std::string>&) {
  throw Error(ErrorKind::unsupported, "SMT-LIB scripts are not supported yet");
}

}  // namespace upto
