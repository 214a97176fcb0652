// The words and signs of Boolean guards and of KAT terms.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/base/budget.h"

namespace upto {

// Always stands at the start of a token, or at the end.
class WordScanner {
 public:
  WordScanner(std::string_view text, Budget& budget);

  bool at_end() const { return offset_ == text_.size(); }
  std::size_t offset() const { return offset_; }
  bool sees(std::string_view sign) const { return text_.substr(offset_).starts_with(sign); }
  // Moves past `sign` if it is next.
  bool take(std::string_view sign);

  // The bare word that is next, or nothing. Pass it to `take` to move on.
  std::string_view word() const;
  // A bare word or a name in double quotes, if one is next.
  std::optional<std::string> take_name();

  // Both throw a `syntax` Error.
  [[noreturn]] void fail(std::string message, std::size_t offset) const;
  [[noreturn]] void expected(std::string_view what) const;

 private:
  void advance(std::size_t bytes);

  std::string_view text_;
  Budget& budget_;
  std::size_t offset_ = 0;
};

}  // namespace upto
