// Verdicts and counterexamples, for people.
#pragma once

#include <string>

#include "protocol/json/reader.h"

namespace upto::cli {

struct VerdictStyle {
  enum class Subject { one_language, two_languages, triple };

  Subject subject = Subject::two_languages;
  bool is_run = false;  // a run of no action looks like a trace of one step
};

// The verdict alone on the first line, and under it whatever explains it.
std::string describe_verdict(Json result, const VerdictStyle& style);

}  // namespace upto::cli
