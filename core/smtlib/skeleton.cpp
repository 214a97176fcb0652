// Z3 proposes truth values and lengths, and the automata look for words that fit. Where there are
// none, a lemma tells Z3 why, and it proposes again. A lemma about a length states all the lengths
// of a language, so their size does not matter.
#include "core/smtlib/skeleton.h"

#include "core/algebra/smt/simplifier.h"
#include "core/algebra/smt/z3_terms.h"
#include "core/base/minimal_subset.h"
#include "core/smtlib/abstraction.h"
#include "core/smtlib/disjoint_sets.h"
#include "core/smtlib/distinct_words.h"

namespace upto::smt {
namespace {

// A lack of different words rules out one choice of lengths at a time, which may never end.
constexpr std::size_t most_lemmas_about_single_lengths = 200;
constexpr std::uint64_t comfortable_length = 4096;

// An atom with the truth value that Z3 proposed.
struct Claim {
  Term literal;
  bool is_true;
  Abstraction::Atom atom;
};

// String variables that are claimed to be equal.
struct Group {
  std::vector<std::size_t> members;
  std::vector<Term> equations;
  std::vector<Claim> memberships;
  Term length;  // of its first member that has one
};

class SkeletonSolver {
 public:
  SkeletonSolver(const Abstraction& abstraction, Languages& languages)
      : terms_(languages.terms()),
        languages_(languages),
        budget_(languages.budget()),
        abstraction_(abstraction),
        strings_(abstraction_.strings()),
        supply_(languages),
        solver_(Z3Solver::Kind::simple),
        z3_(terms_, budget_) {}

  Solution solve() {
    for (const Term part : abstraction_.skeleton()) {
      solver_.add(z3_.translate(part));
    }
    bound_lengths();
    while (single_length_lemmas_ <= most_lemmas_about_single_lengths) {
      if (!propose()) {
        return {Status::unsat};
      }
      if (std::optional<Solution> solution = examine_proposal()) {
        return std::move(*solution);
      }
    }
    return {Status::unknown};
  }

 private:
  void bound_lengths() {
    LengthBounds bounds(languages_.automaton());
    for (const Abstraction::StringVariable& string : strings_) {
      if (string.length.valid()) {
        const Lengths lengths = bounds.of(string.language);
        solver_.add(z3_.translate(terms_.at_most(terms_.number(lengths.shortest), string.length)));
        if (lengths.longest != Lengths::unbounded) {
          solver_.add(z3_.translate(terms_.at_most(string.length, terms_.number(lengths.longest))));
        }
      }
    }
  }

  bool check(std::span<const Z3_ast> assumptions = {}) {
    ++languages_.stats().solver_calls;
    if (!solver_.satisfiable(budget_, assumptions)) {
      return false;
    }
    model_ = solver_.model();
    proposal_.emplace(terms_, budget_, nullptr, [this](Term variable) {
      return z3_.literal_of(z3_.evaluate(model_, variable)).value();
    });
    return true;
  }

  // Z3 may choose huge lengths for no reason, and a model has to be written out.
  bool propose() {
    if (!check()) {
      return false;
    }
    for (const std::uint64_t bound : {comfortable_length, longest_string / 16, longest_string}) {
      std::vector<Term> bounds;
      for (const Abstraction::StringVariable& string : strings_) {
        if (string.length.valid()) {
          bounds.push_back(terms_.at_most(string.length, terms_.number(bound)));
        }
      }
      const Term all_short = terms_.conjoin(bounds);
      if (holds(all_short)) {
        break;
      }
      if (bound > impossible_bound_) {
        const Term wish = terms_.fresh_variable(bool_sort);
        add_lemma({wish}, all_short);
        Z3_ast assumption = z3_.translate(wish);
        impossible_bound_ = check(std::span(&assumption, 1)) ? impossible_bound_ : bound;
      }
    }
    return true;
  }

  Term value_of(Term term) { return proposal_->simplify(term); }
  bool holds(Term condition) { return value_of(condition) == true_term; }

  void add_lemma(std::vector<Term> premises, Term conclusion) {
    for (Term& premise : premises) {
      premise = terms_.negate(premise);
    }
    premises.push_back(conclusion);
    solver_.add(z3_.translate(terms_.disjoin(premises)));
  }

  // Only the atoms that make the skeleton true need words; the others may fall as they will.
  void gather_claims(Term term, FlatMap<bool>& seen, std::vector<Claim>& claims) {
    budget_.poll();
    if (!seen.try_insert(term.id, true)) {
      return;
    }
    if (const Abstraction::Atom* atom = abstraction_.atom_of(term)) {
      claims.push_back({holds(term) ? term : terms_.negate(term), holds(term), *atom});
      return;
    }
    const Node node = terms_[term];
    std::vector<Term> needed(node.arguments.begin(), node.arguments.end());
    if (node.op == Op::if_then_else) {
      needed = {node[0], node[holds(node[0]) ? 1 : 2]};
    } else if (node.op == (value_of(term) == true_term ? Op::disjunction : Op::conjunction)) {
      needed = {*std::ranges::find(needed, value_of(term),
                                   [&](Term operand) { return value_of(operand); })};
    }
    for (const Term argument : needed) {
      gather_claims(argument, seen, claims);
    }
  }

  // Nothing if the proposal was refuted.
  std::optional<Solution> examine_proposal() {
    std::vector<Claim> claims;
    FlatMap<bool> seen;
    for (const Term part : abstraction_.skeleton()) {
      gather_claims(part, seen, claims);
    }
    form_groups(claims);
    std::vector<Claim> differences;
    bool is_consistent = true;
    for (const Claim& claim : claims) {
      if (claim.is_true || claim.atom.language.valid()) {
        continue;
      }
      differences.push_back(claim);
      if (group_of_[claim.atom.first] == group_of_[claim.atom.second]) {
        add_lemma(groups_[group_of_[claim.atom.first]].equations, terms_.negate(claim.literal));
        is_consistent = false;
      }
    }
    std::vector<Domain> domains;
    for (const Group& group : groups_) {
      domains.push_back(domain_of(group));
      is_consistent = has_one_length(group) && has_word(group, domains.back()) && is_consistent;
    }
    return is_consistent ? choose_words(domains, differences) : std::nullopt;
  }

  void form_groups(std::span<const Claim> claims) {
    DisjointSets sets(strings_.size());
    std::vector<Claim> joining;
    for (const Claim& claim : claims) {
      if (claim.atom.language.valid() ||
          (claim.is_true && sets.unite(claim.atom.first, claim.atom.second))) {
        joining.push_back(claim);
      }
    }
    groups_.clear();
    group_of_.clear();
    for (std::size_t number = 0; number < strings_.size(); ++number) {
      budget_.poll();
      const bool is_first = sets.find(number) == number;
      group_of_.push_back(is_first ? groups_.size() : group_of_[sets.find(number)]);
      Group& group = is_first ? groups_.emplace_back() : groups_[group_of_.back()];
      group.members.push_back(number);
      group.length = group.length.valid() ? group.length : strings_[number].length;
    }
    for (const Claim& claim : joining) {
      Group& group = groups_[group_of_[claim.atom.first]];
      if (claim.atom.language.valid()) {
        group.memberships.push_back(claim);
      } else {
        group.equations.push_back(claim.literal);
      }
    }
  }

  Formula language_of(const Group& group, std::span<const Claim> memberships) {
    std::vector<Formula> parts;
    for (const std::size_t member : group.members) {
      parts.push_back(strings_[member].language);
    }
    for (const Claim& claim : memberships) {
      parts.push_back(dual_if(!claim.is_true, claim.atom.language));
    }
    return languages_.formulas().conjoin(parts);
  }

  Domain domain_of(const Group& group) {
    Domain domain{language_of(group, group.memberships)};
    if (group.length.valid()) {
      domain.length = clamped_value(value_of(group.length), terms_);
    }
    return domain;
  }

  static std::vector<Term> premises_of(const Group& group, std::span<const Claim> memberships) {
    std::vector<Term> premises = group.equations;
    for (const Claim& claim : memberships) {
      premises.push_back(claim.literal);
    }
    return premises;
  }

  bool has_one_length(const Group& group) {
    bool agrees = true;
    for (const std::size_t member : group.members) {
      const Term length = strings_[member].length;
      if (length.valid() && value_of(length) != value_of(group.length)) {
        add_lemma(group.equations, terms_.equal(length, group.length));
        agrees = false;
      }
    }
    return agrees;
  }

  bool has_word(const Group& group, const Domain& domain) {
    if (domain.length && *domain.length > longest_string) {
      return has_huge_word(group, domain);
    }
    if (supply_.word(domain, 0) != nullptr) {
      return true;
    }
    std::vector<Claim> needed = group.memberships;
    if (domain.length && !supply_.lengths_of(domain.language).is_known_empty()) {
      add_lemma(premises_of(group, needed),
                supply_.lengths_of(domain.language).describe(group.length));
      return false;
    }
    shrink_to_minimal(needed, [&](std::span<const Claim> some) {
      return languages_.is_empty(language_of(group, some));
    });
    add_lemma(premises_of(group, needed), false_term);
    return false;
  }

  // Such a word is never made, but its length may still be refuted.
  bool has_huge_word(const Group& group, const Domain& domain) {
    LengthSet& lengths = supply_.lengths_of(domain.language);
    lengths.explore_all();
    const Term possible = lengths.describe(group.length);
    add_lemma(premises_of(group, group.memberships), possible);
    return holds(possible);
  }

  std::optional<Solution> choose_words(std::span<const Domain> domains,
                                       std::span<const Claim> differences) {
    std::vector<Pair> pairs;
    for (const Claim& claim : differences) {
      pairs.emplace_back(group_of_[claim.atom.first], group_of_[claim.atom.second]);
    }
    for (const Domain& domain : domains) {
      if (domain.length > longest_string) {
        throw Stopped(StopReason::memory);
      }
    }
    const DistinctWords choice = choose_distinct_words(domains, pairs, supply_, budget_);
    if (choice.outcome == DistinctWords::Outcome::impossible) {
      refute_differences(choice.culprits, differences);
      return std::nullopt;
    }
    if (choice.outcome == DistinctWords::Outcome::too_hard) {
      return Solution{Status::unknown};
    }
    Solution solution{Status::sat};
    for (std::size_t number = 0; number < strings_.size(); ++number) {
      solution.values[strings_[number].variable] = terms_.string(*choice.words[group_of_[number]]);
    }
    for (const Term variable : abstraction_.others()) {
      solution.values[variable] = value_of(variable);
    }
    return solution;
  }

  void refute_differences(std::span<const std::size_t> culprits,
                          std::span<const Claim> differences) {
    std::vector<Term> premises;
    std::vector<bool> is_culprit(groups_.size());
    bool has_lengths = false;
    for (const std::size_t culprit : culprits) {
      const Group& group = groups_[culprit];
      is_culprit[culprit] = true;
      premises.push_back(terms_.conjoin(premises_of(group, group.memberships)));
      if (group.length.valid()) {
        premises.push_back(terms_.equal(group.length, value_of(group.length)));
        has_lengths = true;
      }
    }
    for (const Claim& claim : differences) {
      if (is_culprit[group_of_[claim.atom.first]] && is_culprit[group_of_[claim.atom.second]]) {
        premises.push_back(claim.literal);
      }
    }
    single_length_lemmas_ += has_lengths ? 1 : 0;
    add_lemma(std::move(premises), false_term);
  }

  Terms& terms_;
  Languages& languages_;
  Budget& budget_;
  const Abstraction& abstraction_;
  const std::vector<Abstraction::StringVariable>& strings_;
  WordSupply supply_;
  Z3Solver solver_;
  Z3Terms z3_;
  std::uint64_t impossible_bound_ = 0;
  std::size_t single_length_lemmas_ = 0;

  Z3Model model_;
  std::optional<Simplifier> proposal_;  // evaluates in `model_`
  std::vector<Group> groups_;
  std::vector<std::size_t> group_of_;  // by string variable
};

}  // namespace

// Small bounds on lengths are counted by the automata, unless Z3 must know lengths anyway.
Solution solve_with_skeleton(TermList constraints, Languages& languages) {
  const Abstraction counting(constraints, languages, RegularTerms::Counting::small);
  if (!counting.has_lengths()) {
    return SkeletonSolver(counting, languages).solve();
  }
  const Abstraction measuring(constraints, languages, RegularTerms::Counting::none);
  return SkeletonSolver(measuring, languages).solve();
}

}  // namespace upto::smt
