// Text for people. Whatever users or servers wrote is made harmless before a terminal sees it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/error.h"

namespace upto::cli {

// `text` with each character that would not show written as an escape, in PCRE's notation.
std::string visible(std::string_view text);

// The same in double quotes, with quotes and backslashes escaped too.
std::string quoted_word(std::string_view word);

// How many columns a terminal gives to visible `text`.
std::size_t display_width(std::string_view text);

// Two lines: the part of `text` around `place`, and a caret under it.
std::string caret_under(std::string_view text, Place place);

// Throws std::system_error if standard output cannot take it.
void print_output(std::string_view text);
void print_diagnostic(std::string_view text);

// One line on standard error that is overwritten, and erased in the end.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { erase(); }

  // Whether standard error is a terminal that can show it.
  static bool is_wanted();

  // With `percent`, it is a bar.
  void show(double ms, std::uint64_t work, std::optional<unsigned> percent);
  void erase();

 private:
  bool shown_ = false;
};

}  // namespace upto::cli
