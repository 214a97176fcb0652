// The results of `audit` and `diff`, for people and for code scanners.
#pragma once

#include <map>
#include <optional>

#include "clients/cli/rules/rule_files.h"
#include "protocol/json/reader.h"

namespace upto::cli {

struct FileFinding {
  // What it means for a build.
  enum class Weight {
    fault,      // something to mend
    remark,     // true, but the rule has to stay
    undecided,  // no more is known
  };

  std::string kind;
  const FileRule* rule = nullptr;
  std::vector<const FileRule*> by;
  Weight weight = Weight::fault;
  bool removable = false;
  std::string message;  // a sentence without the rule's name, and without escapes
  std::string witness;  // quoted and escaped; empty if there is none
  Place place;          // of an error, within the rule's pattern
};

// `old_rules` are those of `diff`, and empty for `audit`.
std::vector<FileFinding> read_findings(Json result, const RuleFiles& rules,
                                       const RuleFiles& old_rules);

int exit_status_of(const std::vector<FileFinding>& findings);

std::string describe_findings(const std::vector<FileFinding>& findings);
std::string summarise_audit(const std::vector<FileFinding>& findings, std::size_t rule_count);
std::string summarise_diff(const std::vector<FileFinding>& findings);

// A log in SARIF 2.1.0.
std::string format_sarif(const std::vector<FileFinding>& findings);

}  // namespace upto::cli
