#include "core/engines/audit/examiner.h"

#include <algorithm>
#include <new>

#include "core/engines/search.h"

namespace upto::auditing {
namespace {

// Stands for all words, where a question has a rule.
constexpr std::size_t all_words = SIZE_MAX;

void throw_if_exhausted(const Budget& budget) {
  if (const std::optional<StopReason> reason = budget.exhausted()) {
    throw Stopped(*reason);
  }
}

}  // namespace

Examiner::Examiner(RuleSet& rules, const Reins& reins)
    : rules_(rules), reins_(reins), matching_budget_({}, &reins.stopped) {
  matching_budget_.on_progress(std::chrono::milliseconds(1), [this] {
    if (is_matching_) {
      throw_if_exhausted(*attempt_budget_);
    }
  });
}

std::optional<Obstacle> Examiner::attempt(std::uint64_t time_ms,
                                          const std::function<void()>& action) {
  attempt_budget_.emplace(Limits{time_ms, reins_.memory_mb}, &reins_.stopped);
  try {
    action();
    return std::nullopt;
  } catch (const Stopped& stopped) {
    return Obstacle{.reason = reins_.stopped ? reins_.reason.load() : stopped.reason()};
  } catch (const std::bad_alloc&) {
    matchers_.clear();
    return Obstacle{.reason = StopReason::memory};
  } catch (const Error& error) {
    return Obstacle{.error = error};
  }
}

void Examiner::build(std::size_t rule) {
  throw_if_exhausted(*attempt_budget_);
  Builder(rules_.group_of(rule).declaration, *attempt_budget_).build(*rules_[rule].language);
}

Formula Examiner::build_union(Builder& builder, std::span<const std::size_t> rules) const {
  std::vector<Formula> parts;
  for (const std::size_t rule : rules) {
    parts.push_back(builder.build(*rules_[rule].language));
  }
  return builder.formulas().disjoin(parts);
}

std::optional<Value> Examiner::find_word(const Group& group, const Describe& describe) {
  throw_if_exhausted(*attempt_budget_);
  Builder builder(group.declaration, *attempt_budget_);
  const auto [wanted, unwanted] = describe(builder);
  const Formula parts[] = {wanted, builder.rules().universe(builder),
                           rules_.within() ? builder.build(*rules_.within()) : true_formula};
  Stepper stepper(builder.automaton());
  const Problem problem{builder.automaton(), stepper, Problem::Relation::subset,
                        builder.formulas().conjoin(parts), unwanted};
  Stats stats;
  const std::optional<Word> word = search(problem, "auto", stats);
  rules_.count_search(stats);
  return word ? std::optional(builder.algebra().print_word(*word)) : std::nullopt;
}

RuleList Examiner::matching(const Group& group, const Value& word) {
  std::unique_ptr<Matcher>& matcher = matchers_[&group];
  if (!matcher || matcher->is_full()) {
    // Building serves every later attempt too, so this one's limits do not cut it short.
    is_matching_ = false;
    matcher.reset();
    matcher = std::make_unique<Matcher>(rules_, group, matching_budget_);
  }
  is_matching_ = true;
  return matcher->matching(word);
}

const Example* Examiner::escape(std::size_t rule, std::span<const std::size_t> others) {
  RuleList question(others.begin(), others.end());
  std::ranges::sort(question);
  question.push_back(rule);
  const std::optional<Example>* answer = rules_.recall(question);
  if (answer == nullptr) {
    const Group& group = rules_.group_of(rule);
    const std::optional<Value> word = find_word(group, [&](Builder& builder) {
      const Formula own = builder.build(*rules_[rule].language);
      return std::pair(own, build_union(builder, std::span(question).first(others.size())));
    });
    std::optional<Example> example;
    if (word) {
      example = {*word, matching(group, *word)};
      const auto matches = [&](std::size_t some) {
        return std::ranges::binary_search(example->matching, some);
      };
      if (!matches(rule) || std::ranges::any_of(others, matches)) {
        throw Error(ErrorKind::internal, "a word that was found fails its replay");
      }
    }
    answer = &rules_.remember(std::move(question), std::move(example));
  }
  return *answer ? &**answer : nullptr;
}

bool Examiner::is_universal(std::size_t rule) {
  const RuleList question = {rule, all_words};
  const std::optional<Example>* answer = rules_.recall(question);
  if (answer == nullptr) {
    const std::optional<Value> word = find_word(rules_.group_of(rule), [&](Builder& builder) {
      return std::pair(true_formula, builder.build(*rules_[rule].language));
    });
    answer = &rules_.remember(question, word ? std::optional(Example{*word, {}}) : std::nullopt);
  }
  return !*answer;
}

// The cover grows by one rule for each word that escapes it, so the engines see only the few rules
// that matter. Mostly the first word ends it, since no other rule matches that.
Coverage Examiner::cover(std::size_t rule, const Worth& worth) {
  RuleList by;
  std::map<std::size_t, std::size_t> words_matched;
  while (const Example* example = escape(rule, by)) {
    std::optional<std::size_t> best;
    std::pair<std::size_t, std::size_t> best_merit;
    for (const std::size_t other : example->matching) {
      const std::size_t wanted = other == rule ? 0 : worth(other);
      if (wanted == 0) {
        continue;
      }
      const std::pair merit(++words_matched[other], wanted);
      if (merit > best_merit) {
        best = other;
        best_merit = merit;
      }
    }
    if (!best) {
      return {.escape = example};
    }
    by.push_back(*best);
    const bool may_suffice_alone = best_merit.first == by.size();
    if (may_suffice_alone && escape(rule, std::span(by).last(1)) == nullptr) {
      return {.by = {*best}};
    }
  }
  return {.by = std::move(by)};
}

std::optional<Value> Examiner::common_word(std::span<const std::size_t> some,
                                           std::span<const std::size_t> others) {
  return find_word(rules_.group_of(some.front()), [&](Builder& builder) {
    const Formula first = build_union(builder, some);
    const Formula second = build_union(builder, others);
    return std::pair(builder.formulas().conjoin(first, second), false_formula);
  });
}

}  // namespace upto::auditing
