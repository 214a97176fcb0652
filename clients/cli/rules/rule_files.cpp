#include "clients/cli/rules/rule_files.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <set>

#include "clients/cli/faults.h"
#include "clients/cli/rules/spamassassin.h"
#include "core/base/text_file.h"
#include "protocol/json/fields.h"

namespace upto::cli {
namespace {

constexpr std::array<std::string_view, 3> format_names = {"lines", "json", "spamassassin"};

// What editors and package managers leave beside the files that count.
constexpr std::array<std::string_view, 7> leftover_endings = {
    "~", ".bak", ".orig", ".dpkg-old", ".dpkg-new", ".dpkg-dist", ".rpmnew"};

RuleFormat format_of(const std::string& path, const Arguments& arguments) {
  if (arguments.has("--input")) {
    return static_cast<RuleFormat>(choice_of(arguments, "--input", format_names));
  }
  std::string extension = std::filesystem::path(path).extension().string();
  std::ranges::transform(extension, extension.begin(),
                         [](unsigned char byte) { return std::tolower(byte); });
  if (extension == ".cf") {
    return RuleFormat::spamassassin;
  }
  return extension == ".json" ? RuleFormat::json : RuleFormat::lines;
}

// SpamAssassin reads only the .cf files of a folder, and both it and logcheck go by name.
std::vector<std::string> files_in(const std::string& folder) {
  std::vector<std::string> files;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::string name = entry.path().filename().string();
    const auto ends_name = [&](std::string_view ending) { return name.ends_with(ending); };
    if (entry.is_regular_file() && !name.starts_with('.') &&
        std::ranges::none_of(leftover_endings, ends_name)) {
      files.push_back(entry.path().string());
    }
  }
  const auto is_configuration = [](const std::string& file) { return file.ends_with(".cf"); };
  if (std::ranges::any_of(files, is_configuration)) {
    std::erase_if(files, std::not_fn(is_configuration));
  }
  if (files.empty()) {
    throw Error(ErrorKind::syntax, "the folder " + folder + " has no rule files");
  }
  std::ranges::sort(files);
  return files;
}

// A file that is named twice would make each of its rules look removable.
std::vector<std::string> expand_folders(const std::vector<std::string>& paths) {
  std::vector<std::string> files;
  std::set<std::filesystem::path> seen;
  for (const std::string& path : paths) {
    std::error_code ignored;
    const bool is_folder = std::filesystem::is_directory(path, ignored);
    for (const std::string& file : is_folder ? files_in(path) : std::vector{path}) {
      const std::filesystem::path real = std::filesystem::canonical(file, ignored);
      if (seen.insert(real.empty() ? std::filesystem::path(file) : real).second) {
        files.push_back(file);
      }
    }
  }
  return files;
}

// Writes the patterns of one run as languages.
class PatternWriter {
 public:
  explicit PatternWriter(const Arguments& arguments)
      : flags_(arguments.text("--flags").value_or("") +
               (arguments.has("--ignore-case") ? "i" : "")),
        match_(matches.at(choice_of(arguments, "--match", matches))),
        dialect_(dialects.at(choice_of(arguments, "--dialect", dialects))) {}

  std::string language(std::string_view pattern) const {
    JsonWriter writer;
    writer.begin_object().key("regex").string(pattern).key("flags").string(flags_);
    return writer.key("match").string(match_).key("dialect").string(dialect_).end_object().take();
  }

 private:
  static constexpr std::array<std::string_view, 2> matches = {"search", "full"};
  static constexpr std::array<std::string_view, 4> dialects = {"pcre", "python", "ecma", "posix"};

  std::string flags_;
  std::string_view match_;
  std::string_view dialect_;
};

std::string place_name(const FileRule& rule) {
  return rule.file + ":" + std::to_string(rule.line);
}

// Spaces at the ends of a line belong to its pattern, as they do for grep.
void read_lines(const std::string& path, const PatternWriter& patterns, RuleFiles& files) {
  const std::string text = read_rule_text(path);
  std::size_t number = 0;
  for (const std::string_view line : lines_of(text)) {
    ++number;
    if (!trimmed(line).empty() && !trimmed(line).starts_with('#')) {
      FileRule rule{.file = path, .line = number, .text = std::string(line)};
      rule.name = place_name(rule);
      rule.language = patterns.language(line);
      files.rules.push_back(std::move(rule));
    }
  }
}

// The language stays as it is written: judging it is the audit's business.
void read_json_rule(Json json, const PatternWriter& patterns, FileRule& rule) {
  if (json.kind() == JsonKind::string) {
    rule.text = json.string();
    rule.language = patterns.language(rule.text);
    return;
  }
  const Fields fields(json, {"name", "language", "group", "keep", "inert"});
  rule.name = fields.optional("name", &Json::string, rule.name);
  rule.group = fields.optional("group", &Json::string);
  rule.keep = fields.flag("keep");
  rule.inert = fields.flag("inert");
  const Json language = fields.required("language", [](Json value) { return value; });
  rule.language = language.raw();
  std::ranges::replace(rule.language, '\n', ' ');
  const std::optional<Json> regex =
      language.kind() == JsonKind::object ? language.find("regex") : std::nullopt;
  rule.text = regex && regex->kind() == JsonKind::string ? regex->string() : rule.language;
}

void read_json_list(Json list, const std::string& path, std::string_view text,
                    const PatternWriter& patterns, RuleFiles& files) {
  const char* counted = text.data();
  std::size_t line = 1;
  std::size_t on_this_line = 0;
  for (const Json item : list.items()) {
    const auto breaks = static_cast<std::size_t>(std::count(counted, item.raw().data(), '\n'));
    counted = item.raw().data();
    line += breaks;
    on_this_line = breaks == 0 ? on_this_line + 1 : 1;
    FileRule rule{.file = path, .line = line};
    rule.name = place_name(rule) + (on_this_line > 1 ? "#" + std::to_string(on_this_line) : "");
    try {
      read_json_rule(item, patterns, rule);
    } catch (const Error& error) {
      rule.unreadable = error.what() + (error.pointer().empty() ? "" : ", at " + error.pointer());
    }
    files.rules.push_back(std::move(rule));
  }
}

void read_json(const std::string& path, const PatternWriter& patterns, RuleFiles& files) {
  const std::string text = read_rule_text(path);
  try {
    const JsonDocument document(text);
    const auto read_list = [&](Json list) { read_json_list(list, path, text, patterns, files); };
    if (document.root().kind() == JsonKind::object) {
      const Fields fields(document.root(), {"rules", "ordered"});
      files.ordered |= fields.flag("ordered");
      fields.required("rules", read_list);
    } else {
      read_list(document.root());
    }
  } catch (const Error& error) {
    throw located(error, text, {path, true, true});
  }
}

}  // namespace

std::size_t choice_of(const Arguments& arguments, std::string_view option,
                      std::span<const std::string_view> choices) {
  const std::string given = arguments.text(option).value_or(std::string(choices.front()));
  const auto found = std::ranges::find(choices, given);
  if (found == choices.end()) {
    throw Error(ErrorKind::syntax,
                describe_unknown("value of " + std::string(option), given, choices));
  }
  return static_cast<std::size_t>(found - choices.begin());
}

std::vector<Option> rule_file_options() {
  using enum Option::Takes;
  constexpr std::string_view group = "Rule files";
  return {
      {"--input", text, "KIND", "lines, json or spamassassin (default: by the extension)", group},
      {"--dialect", text, "NAME", "pcre (default), python, ecma or posix", group},
      {"--match", text, "MODE", "search (default) or full", group},
      {"--flags", text, "LETTERS", "The flags of every pattern", group},
      {"--ignore-case", nothing, "", "The same as --flags i", group, "-i"},
      {"--within", text, "REGEX", "The texts that the rules are tried on (default: lines)", group},
  };
}

RuleFiles read_rule_files(const std::vector<std::string>& paths, const Arguments& arguments) {
  const std::vector<std::string> files = expand_folders(paths);
  RuleFiles read{.format = format_of(files.front(), arguments)};
  for (const std::string& file : files) {
    if (format_of(file, arguments) != read.format) {
      throw Error(ErrorKind::syntax, files.front() + " and " + file +
                                         " are different kinds of file; --input reads all as one");
    }
  }
  if (read.format == RuleFormat::spamassassin) {
    for (const std::string_view option : {"--dialect", "--match", "--flags", "--ignore-case"}) {
      if (arguments.has(option)) {
        throw Error(ErrorKind::syntax, std::string(option) + " does not apply to SpamAssassin");
      }
    }
    read.rules = read_spamassassin(files);
    return read;
  }
  const PatternWriter patterns(arguments);
  for (const std::string& file : files) {
    (read.format == RuleFormat::json ? read_json : read_lines)(file, patterns, read);
  }
  return read;
}

std::string subject_words(RuleFormat format, const Arguments& arguments) {
  constexpr std::array<const char*, 3> usual = {R"([^\n]*)", "", R"([\x00-\xFF]*)"};
  const std::string pattern =
      arguments.text("--within").value_or(usual.at(static_cast<std::size_t>(format)));
  require_utf8(pattern, {"--within"});
  return pattern.empty() ? "" : R"({"regex":)" + json_string(pattern) + "}";
}

void write_rules(JsonWriter& writer, const std::vector<FileRule>& rules) {
  writer.begin_array();
  for (const FileRule& rule : rules) {
    writer.begin_object().key("name").string(rule.name);
    writer.key("file").string(rule.file).key("line").natural(rule.line);
    writer.key("group").string(rule.group);
    writer.key("keep").boolean(rule.keep).key("inert").boolean(rule.inert);
    if (rule.unreadable.empty()) {
      writer.key("language").raw(rule.language);
    } else {
      writer.key("unreadable").string(rule.unreadable);
    }
    writer.end_object();
  }
  writer.end_array();
}

std::string read_rule_text(const std::string& path) {
  try {
    return read_text_file(path);
  } catch (const Error& error) {
    throw Error(error.kind(), path + ":" + std::to_string(error.place().line) + ":" +
                                  std::to_string(error.place().column) + ": " + error.what());
  }
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\f\v";
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, text.find('\n')));
    text.remove_prefix(std::min(lines.back().size() + 1, text.size()));
  }
  return lines;
}

}  // namespace upto::cli
