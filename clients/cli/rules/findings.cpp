#include "clients/cli/rules/findings.h"

#include <algorithm>
#include <array>
#include <cstdio>
#include <set>

#include "clients/cli/commands.h"
#include "clients/cli/terminal.h"
#include "core/base/utf8.h"

namespace upto::cli {
namespace {

using Weight = FileFinding::Weight;
using RulesByName = std::multimap<std::string, const FileRule*>;

// More remarks than this about one cover are told in one line.
constexpr std::size_t most_like_remarks = 5;
constexpr std::size_t longest_shown_pattern = 240;

RulesByName index_rules(const RuleFiles& files) {
  RulesByName index;
  for (const FileRule& rule : files.rules) {
    // The name as it comes back, which a path that is not UTF-8 does not survive.
    const std::string name = json_string(rule.name);
    index.emplace(JsonDocument(name).root().string(), &rule);
  }
  return index;
}

// Of rules with one name, only the first takes part; the line tells the others apart.
const FileRule* find_rule(const RulesByName& index, Json name, std::optional<Json> line = {}) {
  const auto [first, last] = index.equal_range(name.string());
  const auto found = std::find_if(first, last, [&](const auto& entry) {
    return !line || entry.second->line == line->natural();
  });
  if (found == last) {
    throw std::runtime_error("the answer names a rule that was not asked about");
  }
  return found->second;
}

// A SpamAssassin rule matches bytes, which are not to be mistaken for Latin-1.
std::string escape_high_bytes(const std::string& text) {
  std::string shown;
  for (const char32_t character : decode_utf8(text)) {
    std::array<char, 16> escape{};
    std::snprintf(escape.data(), escape.size(), character < 0x80 ? "%c" : "\\x%02X",
                  static_cast<unsigned>(character));
    shown += escape.data();
  }
  return shown;
}

std::string describe_witness(Json word, RuleFormat format) {
  if (word.kind() != JsonKind::string) {
    return visible(word.raw());
  }
  const std::string quoted = quoted_word(word.string());
  return format == RuleFormat::spamassassin ? escape_high_bytes(quoted) : quoted;
}

std::string names_of(const std::vector<const FileRule*>& rules) {
  std::string names;
  for (std::size_t index = 0; index < rules.size(); ++index) {
    names += index == 0 ? "" : (index + 1 == rules.size() ? " and " : ", ");
    names += rules[index]->name;
  }
  return names + (rules.size() > 1 ? " together" : "");
}

std::string describe_claim(const FileFinding& finding) {
  static const std::map<std::string_view, std::string_view> claims = {
      {"empty", "matches nothing"},
      {"universal", "matches everything"},
      {"duplicate", "matches the same as "},
      {"redundant", "is covered by "},
      {"shadowed", "is covered by the earlier "},
      {"overlap", "shares a match with "},
      {"gained", "matches what no old rule did"},
      {"lost", "matched what no new rule does"},
  };
  return std::string(claims.at(finding.kind)) + names_of(finding.by);
}

void explain_obstacle(Json json, FileFinding& finding) {
  const std::optional<Json> error = json.find("error");
  if (!error) {
    finding.weight = Weight::undecided;
    finding.message = "was not decided: " + json.at("reason").string();
    return;
  }
  const Json data = error->at("data");
  const bool is_mistake = finding.kind == "invalid" && !data.at("kind").is_string("unsupported") &&
                          !data.at("kind").is_string("limit");
  finding.weight = is_mistake ? Weight::fault : Weight::undecided;
  finding.message = (is_mistake ? "cannot be read: " : "was left out: ") +
                    data.find("cause").value_or(error->at("message")).string();
  const std::optional<Json> pointer = data.find("pointer");
  if (pointer && pointer->string().ends_with("/language/regex") && data.find("line")) {
    finding.place = {data.at("line").natural(), data.at("column").natural()};
  }
}

void explain(Json json, FileFinding& finding) {
  if (finding.kind == "invalid" || finding.kind == "unknown") {
    explain_obstacle(json, finding);
    return;
  }
  finding.message = describe_claim(finding);
  if (json.find("minimal")) {
    finding.message += ", and perhaps by fewer";
  }
  const bool is_covered = !finding.by.empty() && finding.kind != "overlap";
  if (is_covered && !finding.removable) {
    finding.weight = Weight::remark;
    finding.message += finding.rule->keep ? ", but has to stay, since other rules use it"
                                          : ", but has to stay, since that has no effect by itself";
  }
}

std::string place_of_rule(const FileRule& rule) {
  return rule.file + ":" + std::to_string(rule.line);
}

// Its place, and its name if that says more.
std::string label_of(const FileRule& rule) {
  const std::string place = place_of_rule(rule);
  return rule.name.starts_with(place) ? rule.name : place + " " + rule.name;
}

std::string shortened(const std::string& text) {
  std::size_t end = 0;
  while (end < text.size() && end < longest_shown_pattern) {
    read_utf8(text, end);
  }
  return visible(text.substr(0, end)) + (end < text.size() ? "..." : "");
}

std::string describe_finding(const FileFinding& finding) {
  const FileRule& rule = *finding.rule;
  const std::string subject = rule.name == place_of_rule(rule) ? "this rule" : rule.name;
  std::string text =
      visible(place_of_rule(rule) + ": " + finding.kind + ": " + subject + " " + finding.message) +
      "\n";
  // The text of a SpamAssassin rule is more than its pattern, so the column does not apply to it.
  if (finding.place.line != 0 && rule.language.find(json_string(rule.text)) != std::string::npos) {
    return text + caret_under(rule.text, finding.place);
  }
  if (!rule.text.empty()) {
    text += "  rule:     " + shortened(rule.text) + "\n";
  }
  for (const FileRule* other : finding.by) {
    text += finding.kind == "overlap" ? "  with:     " : "  by:       ";
    const bool needs_label = finding.by.size() > 1 || other->name != place_of_rule(*other);
    text += shortened(other->text) + (needs_label ? "  (" + visible(label_of(*other)) + ")" : "");
    text += "\n";
  }
  return finding.witness.empty() ? text : text + "  example:  " + finding.witness + "\n";
}

std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count) + " " + std::string(noun) + (count == 1 ? "" : "s");
}

std::size_t count_kind(const std::vector<FileFinding>& findings, std::string_view kind) {
  return static_cast<std::size_t>(std::ranges::count(findings, kind, &FileFinding::kind));
}

// Such as "2 empty, 1 invalid".
std::string tally(const std::vector<FileFinding>& findings,
                  std::initializer_list<std::string_view> kinds) {
  std::string text;
  for (const std::string_view kind : kinds) {
    if (const std::size_t count = count_kind(findings, kind)) {
      text += (text.empty() ? "" : ", ") + std::to_string(count) + " " + std::string(kind);
    }
  }
  return text;
}

}  // namespace

std::vector<FileFinding> read_findings(Json result, const RuleFiles& rules,
                                       const RuleFiles& old_rules) {
  const RulesByName index = index_rules(rules);
  const RulesByName old_index = index_rules(old_rules);
  std::vector<FileFinding> findings;
  for (const Json json : result.at("findings").items()) {
    const std::optional<Json> side = json.find("side");
    const bool is_old = side && side->is_string("old");
    FileFinding finding{json.at("kind").string(),
                        find_rule(is_old ? old_index : index, json.at("rule"), json.find("line"))};
    if (!side) {
      finding.removable = json.at("removable").boolean();
      for (const Json name : json.at("by").items()) {
        finding.by.push_back(find_rule(index, name));
      }
    }
    if (const std::optional<Json> word = json.find("witness")) {
      finding.witness = describe_witness(*word, rules.format);
    }
    explain(json, finding);
    findings.push_back(std::move(finding));
  }
  return findings;
}

int exit_status_of(const std::vector<FileFinding>& findings) {
  if (std::ranges::count(findings, Weight::fault, &FileFinding::weight) > 0) {
    return exit_fails;
  }
  const bool is_open = std::ranges::count(findings, Weight::undecided, &FileFinding::weight) > 0;
  return is_open ? exit_unknown : exit_holds;
}

std::string describe_findings(const std::vector<FileFinding>& findings) {
  std::map<std::vector<const FileRule*>, std::size_t> remarks;
  for (const FileFinding& finding : findings) {
    if (finding.weight == Weight::remark) {
      ++remarks[finding.by];
    }
  }
  std::string text;
  std::string folded;
  std::set<std::vector<const FileRule*>> told;
  for (const FileFinding& finding : findings) {
    if (finding.weight != Weight::remark || remarks[finding.by] <= most_like_remarks) {
      text += describe_finding(finding);
    } else if (told.insert(finding.by).second) {
      folded += visible(place_of_rule(*finding.by.front()) +
                        ": note: " + counted(remarks[finding.by], "rule") +
                        " that have to stay are covered by " + names_of(finding.by) +
                        "; --json lists them") +
                "\n";
    }
  }
  return text + folded;
}

std::string summarise_audit(const std::vector<FileFinding>& findings, std::size_t rule_count) {
  const std::string rules = counted(rule_count, "rule") + ": ";
  if (findings.empty()) {
    return rules + "no findings.\n";
  }
  const auto removable = std::ranges::count(findings, true, &FileFinding::removable);
  return rules +
         tally(findings, {"empty", "universal", "duplicate", "redundant", "shadowed", "overlap",
                          "unknown", "invalid"}) +
         ". " + (removable == 0 ? "None" : std::to_string(removable)) + " can be removed" +
         (removable > 1 ? ", all at once.\n" : ".\n");
}

std::string summarise_diff(const std::vector<FileFinding>& findings) {
  const std::size_t gained = count_kind(findings, "gained");
  const std::size_t lost = count_kind(findings, "lost");
  const std::string open = tally(findings, {"unknown", "invalid"});
  if (gained + lost == 0 && open.empty()) {
    return "Both sets match the same.\n";
  }
  return "New matches from " + counted(gained, "rule") + ", lost matches from " +
         counted(lost, "rule") + (open.empty() ? "" : "; not compared: " + open) + ".\n";
}

}  // namespace upto::cli
