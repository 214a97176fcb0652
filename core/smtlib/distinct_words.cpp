// This is list colouring. A variable with more words than neighbours always gets one, whatever
// they take, so only the others need a search.
#include "core/smtlib/distinct_words.h"

#include <set>

namespace upto::smt {
namespace {

constexpr std::uint64_t most_placements = 200'000;

class Colouring {
 public:
  Colouring(std::span<const Domain> domains, std::span<const Pair> pairs, WordSupply& supply,
            Budget& budget)
      : domains_(domains),
        supply_(supply),
        budget_(budget),
        neighbours_(domains.size()),
        words_(domains.size()) {
    for (const auto& [first, second] : pairs) {
      neighbours_[first].insert(second);
      neighbours_[second].insert(first);
    }
  }

  DistinctWords solve() {
    if (place_the_rest()) {
      return {.words = words_};
    }
    std::ranges::fill(words_, nullptr);
    std::vector<bool> is_settled(domains_.size());
    for (std::size_t variable = 0; variable < domains_.size(); ++variable) {
      is_settled[variable] = word(variable, neighbours_[variable].size()) != nullptr;
    }
    for (std::size_t variable = 0; variable < domains_.size(); ++variable) {
      const std::vector<std::size_t> group = take_group(variable, is_settled);
      if (has_too_few_words(group) || !place(group)) {
        return {.outcome = placements_ > most_placements ? DistinctWords::Outcome::too_hard
                                                         : DistinctWords::Outcome::impossible,
                .culprits = group};
      }
    }
    place_the_rest();
    return {.words = words_};
  }

 private:
  const std::u32string* word(std::size_t variable, std::size_t index) {
    return supply_.word(domains_[variable], index);
  }

  bool is_free(std::size_t variable, const std::u32string& candidate) {
    budget_.poll(1 + neighbours_[variable].size() / 4);
    return std::ranges::none_of(neighbours_[variable], [&](std::size_t other) {
      return words_[other] != nullptr && *words_[other] == candidate;
    });
  }

  // Gives each variable that has no word the first that is free, and says whether there was one.
  bool place_the_rest() {
    for (std::size_t variable = 0; variable < domains_.size(); ++variable) {
      for (std::size_t index = 0; words_[variable] == nullptr; ++index) {
        const std::u32string* candidate = word(variable, index);
        if (candidate == nullptr) {
          return false;
        }
        words_[variable] = is_free(variable, *candidate) ? candidate : nullptr;
      }
    }
    return true;
  }

  // The unsettled variables that `first` is connected to.
  std::vector<std::size_t> take_group(std::size_t first, std::vector<bool>& is_settled) {
    std::vector<std::size_t> group;
    const auto take = [&](std::size_t variable) {
      budget_.poll();
      if (!is_settled[variable]) {
        is_settled[variable] = true;
        group.push_back(variable);
      }
    };
    take(first);
    for (std::size_t next = 0; next < group.size(); ++next) {
      std::ranges::for_each(neighbours_[group[next]], take);
    }
    return group;
  }

  // The pigeonhole principle, which a search would take factorial time to discover.
  bool has_too_few_words(std::span<const std::size_t> group) {
    std::set<std::u32string_view> all;
    for (const std::size_t variable : group) {
      budget_.poll(group.size());
      if (!std::ranges::all_of(group, [&](std::size_t other) {
            return other == variable || neighbours_[variable].contains(other);
          })) {
        return false;
      }
      for (std::size_t index = 0; word(variable, index) != nullptr; ++index) {
        all.insert(*word(variable, index));
      }
    }
    return all.size() < group.size();
  }

  bool place(std::span<const std::size_t> group) {
    if (group.empty()) {
      return true;
    }
    const std::size_t variable = group.front();
    for (std::size_t index = 0; word(variable, index) != nullptr; ++index) {
      if (is_free(variable, *word(variable, index)) && ++placements_ <= most_placements) {
        words_[variable] = word(variable, index);
        if (place(group.subspan(1))) {
          return true;
        }
      }
    }
    words_[variable] = nullptr;
    return false;
  }

  std::span<const Domain> domains_;
  WordSupply& supply_;
  Budget& budget_;
  std::vector<std::set<std::size_t>> neighbours_;
  std::vector<const std::u32string*> words_;
  std::uint64_t placements_ = 0;
};

}  // namespace

DistinctWords choose_distinct_words(std::span<const Domain> domains, std::span<const Pair> pairs,
                                    WordSupply& supply, Budget& budget) {
  return Colouring(domains, pairs, supply, budget).solve();
}

}  // namespace upto::smt
