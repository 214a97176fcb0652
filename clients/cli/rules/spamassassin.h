// The pattern rules of SpamAssassin's configuration files.
#pragma once

#include "clients/cli/rules/rule_files.h"

namespace upto::cli {

// Reads the files in order, as one configuration. SpamAssassin matches bytes, so each byte of a
// pattern becomes the character of its number.
std::vector<FileRule> read_spamassassin(const std::vector<std::string>& paths);

}  // namespace upto::cli
