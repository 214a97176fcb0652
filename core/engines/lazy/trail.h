#pragma once

#include <algorithm>
#include <vector>

#include "core/automata/stepper.h"

namespace upto {

using Path = Handle<struct PathTag>;

inline constexpr Path empty_path{0};

// The words by which a search has come to its nodes, as one tree.
class Trail {
 public:
  Path extend(Path path, Choice choice) {
    links_.push_back({path, choice});
    return {static_cast<std::uint32_t>(links_.size() - 1)};
  }

  Word word_of(Path path, Stepper& stepper) const {
    Word word;
    for (; path != empty_path; path = links_[path.id].before) {
      word.push_back(stepper.letter(links_[path.id].last));
    }
    std::reverse(word.begin(), word.end());
    return word;
  }

 private:
  struct Link {
    Path before;
    Choice last;
  };

  std::vector<Link> links_{Link{}};
};

}  // namespace upto
