#include "clients/cli/commands.h"

namespace upto {

void add_serve_command(CLI::App&, CommandAction&) {}

}  // namespace upto
