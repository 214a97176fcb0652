#include "core/algebra/smt/integer_classes.h"

#include <numeric>
#include <set>
#include <unordered_set>

#include "core/algebra/smt/linear_form.h"
#include "core/algebra/smt/simplifier.h"

namespace upto::smt {
namespace {

constexpr std::int64_t longest_period = 10'000;
constexpr std::size_t most_evaluations = 50'000'000;

// A linear form, or if there is a modulus, its remainder.
struct Side {
  std::int64_t at(std::int64_t value) const {
    return modulus == 0 ? form.at(value) : (form.at(value) % modulus + modulus) % modulus;
  }
  bool is_periodic() const { return modulus != 0 || form.slope == 0; }

  LinearForm form;
  std::int64_t modulus = 0;
};

// The conditions as one straight-line program.
class Program {
 public:
  Program(const Terms& terms, Budget& budget) : terms_(terms), budget_(budget) {}

  // The step that computes it.
  std::optional<std::uint32_t> add(Term condition) {
    budget_.poll();
    return numbers_.memoised(condition.id, [&]() -> std::optional<std::uint32_t> {
      std::optional<Step> step = make_step(condition);
      if (!step) {
        return std::nullopt;
      }
      steps_.push_back(std::move(*step));
      return steps_.size() - 1;
    });
  }

  // One period on each side of each threshold, and of zero.
  std::optional<std::vector<std::int64_t>> candidates() const {
    std::vector<std::int64_t> values;
    for (const std::int64_t threshold : thresholds_) {
      const std::int64_t first = threshold - period_ - 1;
      for (std::int64_t value = values.empty() ? first : std::max(first, values.back() + 1);
           value <= threshold + period_ + 1; ++value) {
        values.push_back(value);
      }
      if (values.size() * (steps_.size() + 1) > most_evaluations) {
        return std::nullopt;
      }
    }
    std::ranges::sort(values, {},
                      [](std::int64_t value) { return std::pair(std::abs(value), value < 0); });
    return values;
  }

  // The truth of each step.
  const std::vector<char>& run(std::int64_t value) {
    budget_.poll(1 + steps_.size() / 4);
    truths_.clear();
    for (const Step& step : steps_) {
      truths_.push_back(perform(step, value) ? 1 : 0);
    }
    return truths_;
  }

 private:
  struct Step {
    Op op;
    std::vector<std::uint32_t> operands;  // none in a comparison of integers
    Side left;
    Side right;
  };

  std::optional<Step> make_step(Term condition) {
    const Node node = terms_[condition];
    if (node.op == Op::truth) {
      return Step{condition == true_term ? Op::equal : Op::less};
    }
    if (node.op == Op::less || node.op == Op::at_most ||
        (node.op == Op::equal && terms_.sort(node[0]) != bool_sort)) {
      return make_comparison(node);
    }
    if (node.op < Op::negation || node.op > Op::if_then_else || node.op == Op::distinct) {
      return std::nullopt;
    }
    Step step{node.op};
    for (const Term argument : node.arguments) {
      const std::optional<std::uint32_t> operand = add(argument);
      if (!operand) {
        return std::nullopt;
      }
      step.operands.push_back(*operand);
    }
    return step;
  }

  std::optional<Step> make_comparison(const Node& node) {
    const std::optional<Side> left = side_of(node[0]);
    const std::optional<Side> right = side_of(node[1]);
    if (!left || !right) {
      return std::nullopt;
    }
    if (left->modulus != 0 || right->modulus != 0) {
      if (!left->is_periodic() || !right->is_periodic()) {
        return std::nullopt;
      }
    } else if (const std::int64_t slope = left->form.slope - right->form.slope; slope != 0) {
      thresholds_.insert((right->form.offset - left->form.offset) / slope);
    }
    return Step{node.op, {}, *left, *right};
  }

  std::optional<Side> side_of(Term term) {
    std::int64_t modulus = 0;
    if (terms_.op(term) == Op::modulo && terms_.is_literal(terms_[term][1])) {
      modulus = std::abs(clamped_value(terms_[term][1], terms_));
      if (modulus == 0 || modulus > longest_period || std::lcm(period_, modulus) > longest_period) {
        return std::nullopt;
      }
      period_ = std::lcm(period_, modulus);
      term = terms_[term][0];
    }
    const std::optional<LinearForm> form = linear_form(term, terms_);
    if (!form || (form->unknown.valid() && !terms_.is_free_variable(form->unknown))) {
      return std::nullopt;
    }
    return Side{*form, modulus};
  }

  bool perform(const Step& step, std::int64_t value) const {
    if (step.operands.empty()) {
      return compares(step.op, step.left.at(value) - step.right.at(value));
    }
    const auto holds = [&](std::uint32_t operand) { return truths_[operand] != 0; };
    switch (step.op) {
      case Op::negation:
        return !holds(step.operands[0]);
      case Op::conjunction:
        return std::ranges::all_of(step.operands, holds);
      case Op::disjunction:
        return std::ranges::any_of(step.operands, holds);
      case Op::equal:
        return holds(step.operands[0]) == holds(step.operands[1]);
      default:
        return holds(step.operands[holds(step.operands[0]) ? 1 : 2]);
    }
  }

  const Terms& terms_;
  Budget& budget_;
  std::vector<Step> steps_;
  FlatMap<std::optional<std::uint32_t>> numbers_;
  std::set<std::int64_t> thresholds_{0};
  std::int64_t period_ = 1;
  std::vector<char> truths_;
};

}  // namespace

std::optional<std::vector<IntegerClass>> integer_classes(TermList conditions, Terms& terms,
                                                         Budget& budget) {
  Simplifier simplifier(terms, budget);
  Program program(terms, budget);
  std::vector<std::uint32_t> results;
  for (const Term condition : conditions) {
    const std::optional<std::uint32_t> result = program.add(simplifier.simplify(condition));
    if (!result) {
      return std::nullopt;
    }
    results.push_back(*result);
  }
  const std::optional<std::vector<std::int64_t>> candidates = program.candidates();
  if (!candidates) {
    return std::nullopt;
  }
  std::vector<IntegerClass> classes;
  std::unordered_set<std::vector<bool>> seen;
  for (const std::int64_t value : *candidates) {
    const std::vector<char>& steps = program.run(value);
    std::vector<bool> truths;
    for (const std::uint32_t result : results) {
      truths.push_back(steps[result] != 0);
    }
    if (seen.insert(truths).second) {
      classes.push_back({value, std::move(truths)});
    }
  }
  return classes;
}

}  // namespace upto::smt
