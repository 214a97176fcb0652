#include "core/smtlib/counted_expression.h"

#include "core/algebra/smt/z3_terms.h"

namespace upto::smt {
namespace {

constexpr std::size_t most_counted_parts = 5000;

}  // namespace

std::optional<CountedExpression> CountedExpression::of(Formula language, Languages& languages) {
  CountedExpression counted(languages);
  if (!counted.add_part(languages.builder().term_of(language))) {
    return std::nullopt;
  }
  return counted;
}

bool CountedExpression::add_part(upto::Term expression) {
  languages_.budget().poll();
  const Expressions& expressions = languages_.builder().expressions();
  const Expressions::Node node = expressions.node(expression);
  std::vector<upto::Term> children;
  if (node.kind == Expressions::Kind::choice) {
    const std::span<const upto::Term> alternatives = expressions.alternatives(expression);
    children.assign(alternatives.begin(), alternatives.end());
  } else if (node.kind == Expressions::Kind::sequence) {
    children = {node.head, node.tail};
  } else if (node.kind == Expressions::Kind::repeat) {
    children = {node.head};
  } else if (node.kind != Expressions::Kind::letter && node.kind != Expressions::Kind::empty) {
    return false;
  }
  const std::size_t index = parts_.size();
  parts_.push_back({node});
  return index < most_counted_parts && std::ranges::all_of(children, [&](upto::Term child) {
           parts_[index].children.push_back(parts_.size());
           return add_part(child);
         });
}

Term CountedExpression::describe(Term length) {
  std::vector<Term> conditions;
  std::vector<Term> letters{terms_.number(0)};
  parts_[0].count = terms_.number(1);
  for (std::size_t index = 0; index < parts_.size(); ++index) {
    languages_.budget().poll(8);
    constrain(index, length, conditions);
    if (parts_[index].node.kind == Expressions::Kind::letter) {
      letters.push_back(parts_[index].count);
    }
  }
  conditions.push_back(terms_.equal(length, terms_.make(Op::add, int_sort, letters)));
  return terms_.conjoin(conditions);
}

// Gives the part's children their counts.
void CountedExpression::constrain(std::size_t index, Term length, std::vector<Term>& conditions) {
  const Part& part = parts_[index];
  const Term zero = terms_.number(0);
  std::vector<Term> counts{zero};
  for (const std::size_t child : part.children) {
    const bool is_shared = part.node.kind == Expressions::Kind::sequence;
    counts.push_back(is_shared ? part.count : terms_.fresh_variable(int_sort));
    parts_[child].count = counts.back();
    conditions.push_back(terms_.at_most(zero, counts.back()));
  }
  if (part.node.kind == Expressions::Kind::choice) {
    conditions.push_back(terms_.equal(part.count, terms_.make(Op::add, int_sort, counts)));
  } else if (part.node.kind == Expressions::Kind::repeat) {
    const Term rounds = counts.back();
    const auto times = [&](std::uint32_t factor) {
      return terms_.make(Op::multiply, int_sort, {terms_.number(factor), part.count});
    };
    conditions.push_back(terms_.at_most(times(part.node.least), rounds));
    conditions.push_back(part.node.most == Expressions::unbounded
                             ? terms_.disjoin({terms_.at_most(terms_.number(1), part.count),
                                               terms_.at_most(rounds, zero)})
                             : terms_.at_most(rounds, times(part.node.most)));
    // Rounds that match nothing are never needed.
    conditions.push_back(terms_.at_most(rounds, length));
  }
}

std::optional<std::u32string> CountedExpression::find_word(std::uint64_t length) {
  Budget& budget = languages_.budget();
  Z3Solver solver(Z3Solver::Kind::simple);
  Z3Terms z3(terms_, budget);
  solver.add(z3.translate(describe(terms_.number(length))));
  ++languages_.stats().solver_calls;
  if (!solver.satisfiable(budget)) {
    return std::nullopt;
  }
  const Z3Model model = solver.model();
  for (Part& part : parts_) {
    part.passes_left = clamped_value(z3.literal_of(z3.evaluate(model, part.count)).value(), terms_);
  }
  std::u32string word;
  write(0, word);
  return word;
}

// One pass through the part, which leaves counts that still fit.
void CountedExpression::write(std::size_t index, std::u32string& word) {
  languages_.budget().poll();
  Part& part = parts_[index];
  --part.passes_left;
  if (part.node.kind == Expressions::Kind::letter) {
    word += languages_.builder().algebra().witness(part.node.guard()).value().id;
  } else if (part.node.kind == Expressions::Kind::repeat) {
    const std::uint64_t spare =
        parts_[part.children[0]].passes_left - part.node.least * part.passes_left;
    for (std::uint64_t round = 0; round < std::min<std::uint64_t>(spare, part.node.most); ++round) {
      write(part.children[0], word);
    }
  } else if (part.node.kind == Expressions::Kind::choice) {
    write(*std::ranges::find_if(part.children,
                                [&](std::size_t child) { return parts_[child].passes_left > 0; }),
          word);
  } else {
    for (const std::size_t child : part.children) {
      write(child, word);
    }
  }
}

}  // namespace upto::smt
