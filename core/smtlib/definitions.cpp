#include "core/smtlib/definitions.h"

#include "core/smtlib/fragment.h"

namespace upto::smt {
namespace {

std::vector<Term> split_conjunctions(std::vector<Term> waiting, Terms& terms, Budget& budget) {
  std::vector<Term> conjuncts;
  FlatMap<bool> seen;
  std::ranges::reverse(waiting);
  while (!waiting.empty()) {
    const Term term = waiting.back();
    waiting.pop_back();
    budget.poll();
    if (term == false_term) {
      return {false_term};
    }
    if (term == true_term || !seen.try_insert(term.id, true)) {
      continue;
    }
    const bool is_negated = terms.op(term) == Op::negation;
    const Node inner = terms[is_negated ? terms[term][0] : term];
    if (inner.op != (is_negated ? Op::disjunction : Op::conjunction)) {
      conjuncts.push_back(term);
      continue;
    }
    for (auto part = inner.arguments.rbegin(); part != inner.arguments.rend(); ++part) {
      waiting.push_back(is_negated ? terms.negate(*part) : *part);
    }
  }
  return conjuncts;
}

// Finds one round of definitions.
class DefinitionFinder {
 public:
  DefinitionFinder(Terms& terms, Budget& budget, RegexOracle& oracle)
      : terms_(terms), budget_(budget), fragment_(terms, budget, oracle) {}

  Assignment find(TermList conjuncts) {
    for (const Term conjunct : conjuncts) {
      const Node node = terms_[conjunct];
      if (node.op == Op::variable) {
        offer(conjunct, true_term);
      } else if (node.op == Op::negation) {
        offer(node[0], false_term);
      } else if (node.op == Op::equal && !offer(node[1], node[0])) {
        offer(node[0], node[1]);
      }
    }
    for (const Term variable : offered_) {
      is_acyclic(variable);
    }
    return std::move(found_);
  }

 private:
  enum class Mark { open, closed };

  bool offer(Term variable, Term body) {
    if (!terms_.is_free_variable(variable) || found_.contains(variable) || !may_stand_in(body)) {
      return false;
    }
    found_[variable] = body;
    offered_.push_back(variable);
    return true;
  }

  bool may_stand_in(Term body) {
    const Sort sort = terms_.sort(body);
    if (sort == string_sort) {
      return terms_.is_literal(body) || subject_of(body, terms_);
    }
    return sort == regex_sort || fragment_.normalise(body);
  }

  // Drops the definition that would close a cycle. Its equation stays, as they all do.
  bool is_acyclic(Term term) {
    budget_.poll();
    if (terms_[term].is_ground) {
      return true;
    }
    if (const auto mark = marks_.find(term); mark != marks_.end()) {
      return mark->second == Mark::closed;
    }
    if (const auto definition = found_.find(term); definition != found_.end()) {
      marks_[term] = Mark::open;
      if (!is_acyclic(definition->second)) {
        found_.erase(term);
      }
    } else if (!std::ranges::all_of(terms_[term].arguments,
                                    [&](Term argument) { return is_acyclic(argument); })) {
      return false;
    }
    marks_[term] = Mark::closed;
    return true;
  }

  Terms& terms_;
  Budget& budget_;
  Fragment fragment_;
  Assignment found_;
  std::vector<Term> offered_;
  std::unordered_map<Term, Mark> marks_;
};

}  // namespace

Preprocessed eliminate_definitions(TermList assertions, Terms& terms, Budget& budget,
                                   RegexOracle& oracle) {
  Preprocessed result{{assertions.begin(), assertions.end()}, {}};
  Assignment latest;
  do {
    Simplifier simplifier(terms, budget, &oracle, [&](Term variable) {
      const auto definition = latest.find(variable);
      return definition == latest.end() ? variable : definition->second;
    });
    for (Term& conjunct : result.conjuncts) {
      conjunct = simplifier.simplify(conjunct);
      if (conjunct == false_term) {
        return {{false_term}, {}};
      }
    }
    result.conjuncts = split_conjunctions(std::move(result.conjuncts), terms, budget);
    result.definitions.merge(latest);
    latest = DefinitionFinder(terms, budget, oracle).find(result.conjuncts);
  } while (!latest.empty());
  return result;
}

}  // namespace upto::smt
