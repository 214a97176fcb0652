#include "core/smtlib/bounded_length.h"

#include "core/algebra/smt/linear_form.h"
#include "core/smtlib/length_set.h"
#include "core/smtlib/regular_terms.h"

namespace upto::smt {
namespace {

constexpr int most_lengths_tried = 256;

struct LengthCondition {
  bool allows(std::int64_t length) const {
    return compares(comparison, difference.at(length)) != is_negated;
  }

  Op comparison;
  LinearForm difference;
  bool is_negated = false;
};

class BoundedLength {
 public:
  explicit BoundedLength(Languages& languages)
      : languages_(languages),
        terms_(languages.terms()),
        regular_(terms_, languages, RegularTerms::Counting::none) {}

  // False if a constraint is of another kind.
  bool add_all(TermList constraints) {
    return std::ranges::all_of(constraints, [&](Term constraint) { return add(constraint); });
  }

  Solution solve() {
    const Formula words = language();
    const Lengths bounds = LengthBounds(languages_.automaton()).of(words);
    if (bounds.longest != Lengths::unbounded) {
      conditions_.push_back({Op::at_most, {.slope = 1, .offset = -std::int64_t{bounds.longest}}});
    }
    LengthSet lengths(languages_, words);
    std::optional<std::int64_t> length = first_allowed(bounds.shortest);
    for (int tried = 0; length && tried < most_lengths_tried; ++tried) {
      const auto letters = static_cast<std::uint64_t>(*length);
      const std::optional<std::int64_t> next = first_allowed(*length + 1);
      // Only the last length is worth a long search, since the skeleton would repeat it.
      if (letters > longest_string || (next && !lengths.settles_quickly(letters))) {
        return {Status::unknown};
      }
      if (const std::optional<std::u32string> word = lengths.find_word(letters)) {
        Solution solution{Status::sat};
        solution.values[variable_] = terms_.string(*word);
        return solution;
      }
      length = next;
    }
    return {length && !lengths.is_known_empty() ? Status::unknown : Status::unsat};
  }

 private:
  bool add(Term constraint) {
    if (const Term variable = regular_.variable_of(constraint); variable.valid()) {
      regular_parts_.push_back(constraint);
      return adopt(variable);
    }
    const Node node = terms_[constraint];
    if (node.op == Op::conjunction) {
      return add_all(node.arguments);
    }
    const bool is_negated = node.op == Op::negation;
    return add_comparison(is_negated ? node[0] : constraint, is_negated);
  }

  bool add_comparison(Term comparison, bool is_negated) {
    const std::optional<LinearForm> difference = length_difference(comparison, terms_);
    if (!difference) {
      return false;
    }
    conditions_.push_back({terms_.op(comparison), *difference, is_negated});
    return adopt(terms_[difference->unknown][0]);
  }

  bool adopt(Term variable) {
    variable_ = variable_.valid() ? variable_ : variable;
    return variable_ == variable;
  }

  Formula language() {
    std::vector<Formula> parts;
    parts.reserve(regular_parts_.size());
    for (const Term part : regular_parts_) {
      parts.push_back(regular_.language_of(part));
    }
    return languages_.formulas().conjoin(parts);
  }

  // A condition's truth changes only at its settled length, and just before.
  std::optional<std::int64_t> first_allowed(std::int64_t length) const {
    while (true) {
      languages_.budget().poll(1 + conditions_.size());
      const auto broken = std::ranges::find_if(
          conditions_, [&](const LengthCondition& condition) { return !condition.allows(length); });
      if (broken == conditions_.end()) {
        return length;
      }
      const std::int64_t settled = settled_length(broken->difference);
      if (length >= settled) {
        return std::nullopt;
      }
      length = std::max(length + 1, settled - 1);
    }
  }

  Languages& languages_;
  Terms& terms_;
  RegularTerms regular_;
  Term variable_;
  std::vector<Term> regular_parts_;
  std::vector<LengthCondition> conditions_;
};

}  // namespace

Solution solve_bounded_length(TermList constraints, Languages& languages) {
  BoundedLength problem(languages);
  return problem.add_all(constraints) ? problem.solve() : Solution{Status::unknown};
}

}  // namespace upto::smt
