// A reader's limit on nesting. The budget guards the stack too, but an error takes many seconds to
// unwind from the stack's end.
#pragma once

#include <string>

#include "core/base/error.h"

namespace upto {

class Nesting {
 public:
  // `subject` starts the error's message: "the term is".
  Nesting(std::string_view subject, std::size_t deepest) : subject_(subject), deepest_(deepest) {}

  // Runs `read` one level further down. The level starts at `offset` in `text`.
  template <typename Read>
  auto descend(std::string_view text, std::size_t offset, Read&& read) {
    if (depth_ == deepest_) {
      refuse(place_of(text, offset));
    }
    ++depth_;
    auto result = read();
    --depth_;
    return result;
  }

 private:
  [[noreturn]] void refuse(Place place) const {
    throw Error(ErrorKind::limit,
                std::string(subject_) + " nested more than " + std::to_string(deepest_) + " deep",
                place);
  }

  std::string_view subject_;
  std::size_t deepest_;
  std::size_t depth_ = 0;
};

}  // namespace upto
