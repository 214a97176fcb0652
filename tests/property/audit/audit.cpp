// Audits of rules that are small sets of words, compared with arithmetic on those sets.
#include "core/engines/audit.h"

#include <doctest/doctest.h>

#include <array>
#include <random>
#include <set>

#include "core/syntax/regex.h"
#include "tests/support/rounds.h"

namespace upto {
namespace {

using Kind = Finding::Kind;
using Mask = unsigned;

constexpr std::array<std::string_view, 7> words = {"", "a", "b", "aa", "ab", "ba", "bb"};
constexpr Mask all_words = (1U << words.size()) - 1;

LanguagePointer language_of(Mask mask) {
  std::string pattern = "(?!)";
  for (std::size_t index = 0; index < words.size(); ++index) {
    pattern += (mask >> index & 1) != 0 ? "|" + std::string(words[index]) : "";
  }
  Budget budget;
  return parse_regex(pattern, {}, budget);
}

Mask mask_of(const std::optional<Value>& word) {
  return 1U << (std::ranges::find(words, word.value().text) - words.begin());
}

struct Sample {
  Sample(unsigned seed, bool has_roles) {
    std::mt19937 random(seed);
    for (std::size_t count = 1 + random() % 10; count > 0; --count) {
      const Mask half = random() & all_words;
      const Mask sparse = half & random();
      const unsigned shape = random() % 30;
      const Mask mask = shape == 0 ? all_words : (shape < 4 && !masks.empty() ? masks[0] : sparse);
      masks.push_back(mask);
      rules.push_back({.name = std::to_string(rules.size()),
                       .language = language_of(mask),
                       .group = has_roles && random() % 5 == 0 ? "other" : "",
                       .keep = has_roles && random() % 4 == 0,
                       .inert = has_roles && random() % 4 == 0});
    }
  }

  template <typename Chosen>
  Mask union_if(Chosen chosen) const {
    Mask all = 0;
    for (std::size_t rule = 0; rule < rules.size(); ++rule) {
      all |= chosen(rule) ? masks[rule] : 0;
    }
    return all;
  }

  std::vector<Mask> masks;
  std::vector<Rule> rules;
};

void check_cover(const Sample& sample, const Finding& finding, const std::set<std::size_t>& gone) {
  const auto covers_without = [&](std::size_t left_out) {
    const Mask cover = sample.union_if([&](std::size_t rule) {
      return rule != left_out && std::ranges::count(finding.by, rule) == 1;
    });
    return (sample.masks[finding.rule] & ~cover) == 0;
  };
  CHECK(covers_without(finding.rule));
  for (const std::size_t member : finding.by) {
    CHECK(!covers_without(member));
    CHECK(!gone.contains(member));
    CHECK((finding.kind == Kind::redundant || member < finding.rule));
  }
}

void check_claim(const Sample& sample, const Finding& finding, const std::set<std::size_t>& gone) {
  const Mask own = sample.masks[finding.rule];
  CHECK(!(finding.removable && sample.rules[finding.rule].keep));
  for (const std::size_t other : finding.by) {
    CHECK(sample.rules[other].group == sample.rules[finding.rule].group);
  }
  if (finding.kind == Kind::empty || finding.kind == Kind::universal) {
    CHECK(own == (finding.kind == Kind::empty ? 0 : all_words));
    return;
  }
  REQUIRE(!finding.by.empty());
  CHECK((own & mask_of(finding.witness)) != 0);
  if (finding.kind == Kind::duplicate) {
    CHECK(own == sample.masks[finding.by[0]]);
  } else if (finding.kind == Kind::overlap) {
    CHECK((sample.masks[finding.by[0]] & mask_of(finding.witness)) != 0);
  } else {
    check_cover(sample, finding, gone);
  }
}

// What is removed is not missed, and nothing that is left could go too.
void check_removal(const Sample& sample, bool ordered, const std::set<std::size_t>& gone) {
  for (std::size_t rule = 0; rule < sample.rules.size(); ++rule) {
    const Rule& own = sample.rules[rule];
    const auto others = [&](bool inert_too) {
      return sample.union_if([&](std::size_t other) {
        return other != rule && !gone.contains(other) && (!ordered || other < rule) &&
               sample.rules[other].group == own.group && (inert_too || !sample.rules[other].inert);
      });
    };
    if (gone.contains(rule)) {
      CHECK((sample.masks[rule] & ~others(own.inert)) == 0);
    } else if (!own.keep) {
      CHECK((sample.masks[rule] & ~others(false)) != 0);
    }
  }
}

void check_counts(const Sample& sample, const std::vector<Finding>& findings) {
  std::ptrdiff_t overlaps = 0;
  for (std::size_t later = 0; later < sample.rules.size(); ++later) {
    for (std::size_t earlier = 0; earlier < later; ++earlier) {
      const bool are_compared = sample.rules[earlier].group == sample.rules[later].group;
      overlaps += are_compared && (sample.masks[earlier] & sample.masks[later]) != 0 ? 1 : 0;
    }
  }
  const auto count = [&](Kind kind) { return std::ranges::count(findings, kind, &Finding::kind); };
  CHECK(count(Kind::overlap) == overlaps);
  CHECK(count(Kind::empty) == std::ranges::count(sample.masks, 0));
  CHECK(count(Kind::universal) == std::ranges::count(sample.masks, all_words));
}

RuleSetOptions options_with(std::size_t threads) {
  return {.within = language_of(all_words), .rule_time_ms = 60'000, .threads = threads};
}

TEST_CASE("an audit's findings are true, minimal and complete, and can all be acted on at once") {
  for (unsigned seed = 0; seed < scaled(400); ++seed) {
    INFO("seed ", seed);
    const Sample sample(seed, seed % 2 == 0);
    const AuditOptions options{options_with(1 + seed % 3), seed % 4 >= 2, true};
    Budget budget;
    const std::vector<Finding> findings = audit(sample.rules, options, budget).findings;
    std::set<std::size_t> gone;
    for (const Finding& finding : findings) {
      if (finding.removable) {
        gone.insert(finding.rule);
      }
    }
    for (const Finding& finding : findings) {
      check_claim(sample, finding, gone);
    }
    check_removal(sample, options.ordered, gone);
    check_counts(sample, findings);
  }
}

TEST_CASE("a diff names just the rules with a word that the other set lacks") {
  for (unsigned seed = 0; seed < scaled(200); ++seed) {
    INFO("seed ", seed);
    const Sample sample(seed, false);
    const std::size_t old_count = sample.rules.size() / 2;
    const auto only_on_its_side = [&](std::size_t rule) {
      return sample.masks[rule] & ~sample.union_if([&](std::size_t other) {
        return (other < old_count) != (rule < old_count);
      });
    };
    Budget budget;
    std::set<std::size_t> named;
    for (const Finding& finding : diff(sample.rules, old_count, options_with(2), budget).findings) {
      CHECK(finding.kind == (finding.rule < old_count ? Kind::lost : Kind::gained));
      CHECK((only_on_its_side(finding.rule) & mask_of(finding.witness)) != 0);
      named.insert(finding.rule);
    }
    for (std::size_t rule = 0; rule < sample.rules.size(); ++rule) {
      CHECK(named.contains(rule) == (only_on_its_side(rule) != 0));
    }
  }
}

TEST_CASE("a cancelled audit ends with no findings") {
  const Sample sample(1, false);
  const std::atomic<bool> cancelled = true;
  Budget budget({}, &cancelled);
  CHECK_THROWS_AS(audit(sample.rules, {}, budget), Stopped);
}

}  // namespace
}  // namespace upto
