// Files of rules, as people keep them.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "clients/cli/command.h"
#include "protocol/json/writer.h"

namespace upto::cli {

// One rule of the protocol.
struct FileRule {
  std::string name;
  std::string file;
  std::size_t line = 0;
  std::string text;        // as people know it
  std::string language;    // JSON
  std::string unreadable;  // why there is no language
  std::string group;
  bool keep = false;
  bool inert = false;
};

enum class RuleFormat { lines, json, spamassassin };

struct RuleFiles {
  RuleFormat format = RuleFormat::lines;
  std::vector<FileRule> rules;
  bool ordered = false;  // a JSON file may say so
};

// The options that say how rule files are read.
std::vector<Option> rule_file_options();

// Reads files, and the files of folders, as one set. Throws an Error that names file and line.
RuleFiles read_rule_files(const std::vector<std::string>& paths, const Arguments& arguments);

// The words that such rules are tried on, as a language in JSON; empty for all words.
std::string subject_words(RuleFormat format, const Arguments& arguments);

void write_rules(JsonWriter& writer, const std::vector<FileRule>& rules);

// The position of the value of `option` among `choices`, the first of which is the default.
std::size_t choice_of(const Arguments& arguments, std::string_view option,
                      std::span<const std::string_view> choices);

// For the readers of the formats.
std::string read_rule_text(const std::string& path);
std::string_view trimmed(std::string_view text);
std::vector<std::string_view> lines_of(std::string_view text);

}  // namespace upto::cli
