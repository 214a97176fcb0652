#include "clients/cli/rules/spamassassin.h"

#include <fnmatch.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "clients/cli/rules/spamassassin_text.h"
#include "core/base/error.h"
#include "core/base/text_file.h"
#include "core/base/utf8.h"

namespace upto::cli {
namespace spamassassin {
namespace {

std::string lower_case(std::string_view text) {
  std::string lower(text);
  std::ranges::transform(lower, lower.begin(),
                         [](unsigned char byte) { return std::tolower(byte); });
  return lower;
}

bool is_name_character(char character) {
  return std::isalnum(static_cast<unsigned char>(character)) != 0 || character == '_';
}

std::string bytes_as_characters(std::string_view bytes) {
  std::string text;
  for (const char byte : bytes) {
    append_utf8(text, static_cast<unsigned char>(byte));
  }
  return text;
}

// A file in a code page is as good as any, since its bytes are what is matched.
std::string read_configuration(const std::string& path) {
  const std::string bytes = read_file(path);
  try {
    return decode_text(bytes);
  } catch (const Error&) {
    const bool is_broken_utf16 = bytes.find('\0') != npos;
    return is_broken_utf16 ? read_rule_text(path) : bytes;
  }
}

// A rule's line, which later lines may still affect.
struct Definition {
  std::string kind;
  std::string value;
  FileRule rule;
};

class Configuration {
 public:
  void read(const std::string& path) {
    std::error_code ignored;
    if (!files_.insert(std::filesystem::weakly_canonical(path, ignored)).second) {
      return;
    }
    const std::string text = read_configuration(path);
    std::vector<bool> conditions;
    FileRule place{.file = path};
    for (const std::string_view whole_line : lines_of(text)) {
      ++place.line;
      const std::string line = uncommented(whole_line);
      std::string_view value = line;
      std::string key = lower_case(take_word(value));
      std::ranges::replace(key, '-', '_');
      // A meta rule protects its parts even in a branch that is not taken here.
      if (key == "meta") {
        protect_parts(value);
      }
      if (!branch(key, value, place, conditions) &&
          std::ranges::find(conditions, false) == conditions.end()) {
        configure(key, value, place);
      }
    }
  }

  std::vector<FileRule> rules() const {
    std::vector<FileRule> found;
    for (std::size_t index = 0; index < definitions_.size(); ++index) {
      const Definition& definition = definitions_[index];
      if (latest_.at(definition.rule.name) == index && has_pattern(definition)) {
        found.push_back(rule_of(definition));
      }
    }
    return found;
  }

 private:
  // Returns whether the line is one that opens or closes a branch.
  static bool branch(std::string_view key, std::string_view value, const FileRule& place,
                     std::vector<bool>& conditions) {
    try {
      if (key == "if" || key == "ifplugin") {
        conditions.push_back(key == "ifplugin" || condition_holds(value));
      } else if (key != "else" && key != "endif") {
        return false;
      } else if (conditions.empty()) {
        throw Error(ErrorKind::syntax, "this " + std::string(key) + " has no if");
      } else if (key == "else") {
        conditions.back().flip();
      } else {
        conditions.pop_back();
      }
      return true;
    } catch (const Error& error) {
      throw Error(error.kind(),
                  place.file + ":" + std::to_string(place.line) + ": " + error.what());
    }
  }

  void configure(const std::string& key, std::string_view value, FileRule place) {
    static const std::set<std::string_view> kinds = {"body",   "rawbody",    "full", "uri",
                                                     "header", "mimeheader", "meta"};
    if (kinds.contains(key)) {
      place.name = bytes_as_characters(take_word(value));
      latest_[place.name] = definitions_.size();
      definitions_.push_back({key, std::string(value), std::move(place)});
    } else if (key == "tflags" || key == "score") {
      std::vector<std::string>& words = (key == "score" ? scores_ : flags_)[take_name(value)];
      for (words.clear(); !value.empty();) {
        words.emplace_back(take_word(value));
      }
    } else if (key == "replace_rules") {
      while (!value.empty()) {
        tagged_.insert(take_name(value));
      }
    } else if (key == "include") {
      read((std::filesystem::path(place.file).parent_path() / value).string());
    } else {
      tags_.configure(key, value);
    }
  }

  static std::string take_name(std::string_view& text) { return std::string(take_word(text)); }

  void protect_parts(std::string_view expression) {
    constexpr std::string_view by_pattern = "rules_matching(";
    take_word(expression);
    while (!expression.empty()) {
      if (expression.starts_with(by_pattern)) {
        expression.remove_prefix(by_pattern.size());
        protected_patterns_.emplace_back(trimmed(expression.substr(0, expression.find(')'))));
      }
      const auto length = static_cast<std::size_t>(
          std::ranges::find_if_not(expression, is_name_character) - expression.begin());
      protected_.emplace(expression.substr(0, length));
      expression.remove_prefix(std::max<std::size_t>(length, 1));
    }
  }

  static bool has_pattern(const Definition& definition) {
    return definition.kind != "meta" && !definition.value.starts_with("eval:") &&
           !definition.value.starts_with("exists:");
  }

  bool has_flag(const std::string& name, std::string_view flag) const {
    const auto found = flags_.find(name);
    return found != flags_.end() && std::ranges::count(found->second, flag) > 0;
  }

  bool is_protected(const std::string& name) const {
    return protected_.contains(name) ||
           std::ranges::any_of(protected_patterns_, [&](const std::string& pattern) {
             return fnmatch(pattern.c_str(), name.c_str(), 0) == 0;
           });
  }

  bool never_scores(const std::string& name) const {
    const auto found = scores_.find(name);
    const auto is_zero = [](const std::string& score) {
      return score.find_first_not_of("0.-") == npos;
    };
    return name.starts_with("__") ||
           (found != scores_.end() && std::ranges::all_of(found->second, is_zero));
  }

  FileRule rule_of(const Definition& definition) const {
    FileRule rule = definition.rule;
    rule.text = bytes_as_characters(definition.value);
    rule.keep = is_protected(rule.name);
    rule.inert = never_scores(rule.name);
    // This flag changes the text that a rule is tried on.
    rule.group = definition.kind + (has_flag(rule.name, "nosubject") ? " nosubject" : "");
    try {
      std::string_view value = definition.value;
      const bool negated = definition.kind.ends_with("header") && take_header(value, rule.group);
      const std::string language = language_of(value, rule);
      rule.language = negated ? R"({"not":)" + language + "}" : language;
    } catch (const Error& error) {
      rule.unreadable = error.what();
    }
    return rule;
  }

  // Leaves the pattern of NAME =~ PATTERN [if-unset: TEXT], and returns whether it was !~.
  static bool take_header(std::string_view& value, std::string& group) {
    const std::size_t tilde = value.find('~');
    if (tilde == npos || tilde < 2 || (value[tilde - 1] != '=' && value[tilde - 1] != '!')) {
      throw Error(ErrorKind::syntax, "expected the name of a header, then =~ or !~");
    }
    const bool negated = value[tilde - 1] == '!';
    const std::string_view header = trimmed(value.substr(0, tilde - 1));
    // Names such as ALL and MESSAGEID stand for several headers, but only in capitals.
    const bool is_special = header.starts_with("ALL") || header.starts_with("MESSAGEID");
    group += " " + bytes_as_characters(is_special ? std::string(header) : lower_case(header));
    value = trimmed(value.substr(tilde + 1));
    if (const std::size_t unset = value.rfind("[if-unset:");
        unset != npos && value.ends_with(']')) {
      group += " " + bytes_as_characters(value.substr(unset));
      value = trimmed(value.substr(0, unset));
    }
    return negated;
  }

  std::string language_of(std::string_view text, FileRule& rule) const {
    Pattern pattern = read_pattern(text);
    if (tagged_.contains(rule.name)) {
      pattern.regex = tags_.expand(std::move(pattern.regex));
    }
    // What a named group captures, other rules may use, as %{NAME}.
    for (std::size_t at = 0; (at = pattern.regex.find("(?", at)) != npos; at += 2) {
      const std::string_view rest = std::string_view(pattern.regex).substr(at + 2);
      rule.keep |= rest.starts_with("P<") || rest.starts_with('\'') ||
                   (rest.size() > 1 && rest[0] == '<' && is_name_character(rest[1]));
    }
    for (std::size_t at = 0; (at = pattern.regex.find("%{", at)) != npos; at += 2) {
      const bool is_escaped = at > 0 && pattern.regex[at - 1] == '\\';
      if (!is_escaped && std::isupper(static_cast<unsigned char>(pattern.regex[at + 2])) != 0) {
        // The closest thing that a regex has, which gets it refused for the right reason.
        pattern.regex.replace(at, 1, "\\k");
      }
    }
    JsonWriter writer;
    writer.begin_object().key("regex").string(bytes_as_characters(pattern.regex));
    return writer.key("flags")
        .string(pattern.flags)
        .key("match")
        .string("search")
        .end_object()
        .take();
  }

  std::set<std::filesystem::path> files_;
  std::vector<Definition> definitions_;
  std::map<std::string, std::size_t> latest_;
  std::map<std::string, std::vector<std::string>> flags_;
  std::map<std::string, std::vector<std::string>> scores_;
  std::set<std::string> tagged_;
  std::set<std::string> protected_;
  std::vector<std::string> protected_patterns_;
  Tags tags_;
};

}  // namespace
}  // namespace spamassassin

std::vector<FileRule> read_spamassassin(const std::vector<std::string>& paths) {
  spamassassin::Configuration configuration;
  for (const std::string& path : paths) {
    configuration.read(path);
  }
  return configuration.rules();
}

}  // namespace upto::cli
