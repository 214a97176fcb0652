// Errors, told in terms of what the user typed rather than of the request that was made of it.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "core/base/error.h"
#include "protocol/json/reader.h"

namespace upto::cli {

// Where a text came from.
struct Source {
  std::string name;  // such as "left operand", "--assume" or a file's path
  bool is_file = false;
  bool is_json = false;           // so the user knows the pointers into it
  std::size_t skipped_lines = 0;  // of the file, before the text that was sent
};

// By the parameter that each became.
using Sources = std::map<std::string, Source, std::less<>>;

// `error`, found in `text`, as one whose message has the source, the place and a caret.
Error located(const Error& error, std::string_view text, const Source& source);

// JSON holds only UTF-8, and a replaced byte would change the question.
void require_utf8(std::string_view text, const Source& source);

// The lines to print for the JSON-RPC `error` that answered `params`.
std::string describe_failure(Json error, std::string_view params, const Sources& sources);

}  // namespace upto::cli
