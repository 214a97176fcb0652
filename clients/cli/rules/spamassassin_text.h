// The small languages inside SpamAssassin's configuration lines. All throw a `syntax` Error.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace upto::cli::spamassassin {

inline constexpr std::size_t npos = std::string_view::npos;

// Takes the first word off `text`, and the blanks after it.
std::string_view take_word(std::string_view& text);

// `line` without its comment.
std::string uncommented(std::string_view line);

// The condition of an `if`, for version 4.0 with every plugin loaded.
bool condition_holds(std::string_view condition);

struct Pattern {
  std::string regex;
  std::string flags;
};

// Reads /regex/flags, or m or qr with other delimiters.
Pattern read_pattern(std::string_view text);

// The settings of the plugin ReplaceTags.
struct Tags {
  // Records the line if it is one of these settings.
  void configure(std::string_view key, std::string_view value);
  std::string expand(std::string regex) const;

  // By the kind of definition (tag, pre, inter or post), then by name.
  std::map<std::string, std::map<std::string, std::string, std::less<>>, std::less<>> definitions;
  std::string start = "<";
  std::string end = ">";
};

}  // namespace upto::cli::spamassassin
