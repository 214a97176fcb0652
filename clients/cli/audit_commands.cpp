// `upto audit` and `upto diff`.
#include <array>

#include "clients/cli/request.h"
#include "clients/cli/rules/findings.h"

namespace upto::cli {
namespace {

constexpr Option ordered_option = {"--ordered", Option::Takes::nothing, "",
                                   "The first match wins, so only earlier rules cover a rule"};
constexpr Option overlaps_option = {"--overlaps", Option::Takes::nothing, "",
                                    "Also list the pairs of rules that share a match"};
constexpr Option format_option = {"--format", Option::Takes::text, "NAME",
                                  "text (default), json or sarif"};
constexpr Option rule_time_option = {"--rule-time-ms", Option::Takes::number, "N",
                                     "Give up on a stage of one rule after this (default: 2000)"};

enum class Output { text, json, sarif };

Output output_of(const Arguments& arguments) {
  constexpr std::array<std::string_view, 3> names = {"text", "json", "sarif"};
  const auto output = static_cast<Output>(choice_of(arguments, "--format", names));
  if (arguments.has("--format") && arguments.has("--json") && output != Output::json) {
    throw Error(ErrorKind::syntax, "--json and --format ask for different outputs");
  }
  if (arguments.has("--stats") && output != Output::text) {
    throw Error(ErrorKind::syntax, "--stats goes with text; JSON always has the figures");
  }
  return output;
}

// `old_rules` are those of `diff`, and null for `audit`.
int ask_about(Request& request, const RuleFiles& rules, const RuleFiles* old_rules,
              const Arguments& arguments) {
  const Output output = output_of(arguments);
  if (const std::string within = subject_words(rules.format, arguments); !within.empty()) {
    request.parameter("within", {"--within"}).raw(within);
  }
  if (const std::uint64_t ms = arguments.number("--rule-time-ms")) {
    request.parameter("rule_time_ms", {"--rule-time-ms"}).natural(ms);
  }
  const RuleFiles none;
  const auto findings_of = [&](Json result) {
    return read_findings(result, rules, old_rules != nullptr ? *old_rules : none);
  };
  const auto describe = [&](Json result) {
    if (output == Output::json) {
      return std::string(result.raw()) + "\n";
    }
    const std::vector<FileFinding> findings = findings_of(result);
    if (output == Output::sarif) {
      return format_sarif(findings);
    }
    return describe_findings(findings) + (old_rules != nullptr
                                              ? summarise_diff(findings)
                                              : summarise_audit(findings, rules.rules.size()));
  };
  return request.ask(describe, [&](Json result) { return exit_status_of(findings_of(result)); });
}

int ask_audit(const Arguments& arguments) {
  Request request("audit", arguments);
  const RuleFiles files = read_rule_files(arguments.operands, arguments);
  write_rules(request.parameter("rules", {"the rules"}), files.rules);
  request.parameter("ordered", {"--ordered"}).boolean(files.ordered || arguments.has("--ordered"));
  request.forward(overlaps_option);
  return ask_about(request, files, nullptr, arguments);
}

int ask_diff(const Arguments& arguments) {
  Request request("diff", arguments);
  const RuleFiles old_files = read_rule_files({arguments.operands[0]}, arguments);
  const RuleFiles new_files = read_rule_files({arguments.operands[1]}, arguments);
  if (old_files.format != new_files.format) {
    throw Error(ErrorKind::syntax,
                "OLD and NEW are different kinds of file; --input reads both as one");
  }
  write_rules(request.parameter("old", {"the old rules"}), old_files.rules);
  write_rules(request.parameter("new", {"the new rules"}), new_files.rules);
  return ask_about(request, new_files, &old_files, arguments);
}

}  // namespace

std::vector<Command> audit_commands() {
  const std::vector<Option> shared =
      joined({{format_option, rule_time_option}, request_options(), rule_file_options()});
  return {{"audit",
           "Find the rules of a set that match nothing or everything, or that others cover",
           {{"FILE...", "Rule files, or folders of them, read as one set"}},
           joined({{ordered_option, overlaps_option}, shared}),
           "  upto audit blocklist.txt\n"
           "  upto audit --dialect posix /etc/logcheck/ignore.d.server\n"
           "  upto audit --format sarif rules/*.cf > audit.sarif\n\n"
           "It exits with 0 if there is nothing to mend, 1 if there is, 2 on an error, and 3 if\n"
           "there is nothing but some rules were not decided.",
           ask_audit},
          {"diff",
           "Show what a changed rule set newly matches, and what it no longer matches",
           {{"OLD", "A rule file, or a folder of them"}, {"NEW", "The same after the change"}},
           shared,
           "  upto diff blocklist.old blocklist.txt\n"
           "  git show HEAD:local.cf | upto diff --input spamassassin - local.cf\n\n"
           "It exits with 0 if both match the same, 1 if not, 2 on an error, and 3 if no\n"
           "difference was found but some rules were not compared.",
           ask_diff}};
}

}  // namespace upto::cli
