#pragma once

#include <map>

#include "core/smtlib/regular_terms.h"

namespace upto::smt {

// Constraints in normal form, split into what Z3 sees and what the automata see. Each largest
// part about one string variable, and each equation of two, becomes a Boolean variable, and each
// length an integer variable.
class Abstraction {
 public:
  struct StringVariable {
    Term variable;
    Formula language = true_formula;  // what is asserted of it outright
    Term length;                      // invalid where no constraint measures it
  };

  // The variable `first` is in `language`; or if that is invalid, it equals `second`.
  struct Atom {
    std::size_t first;
    std::size_t second;
    Formula language;
  };

  Abstraction(TermList constraints, Languages& languages, RegularTerms::Counting counting);

  bool has_lengths() const;

  const std::vector<Term>& skeleton() const { return skeleton_; }
  const std::vector<StringVariable>& strings() const { return strings_; }
  // The script's own variables in the skeleton.
  const std::vector<Term>& others() const { return others_; }
  // Null unless `variable` stands for an atom.
  const Atom* atom_of(Term variable) const { return atoms_.find(variable.id); }

 private:
  Term abstract(Term term);
  Term make_abstract(Term term);
  Term abstract_connective(const Node& node);
  Term membership(Term variable, Formula language);
  Term add_atom(const Atom& atom);
  std::size_t number_of(Term variable);

  Terms& terms_;
  Languages& languages_;
  RegularTerms regular_;
  std::vector<Term> skeleton_;
  std::vector<StringVariable> strings_;
  std::vector<Term> others_;
  FlatMap<std::size_t> numbers_;
  FlatMap<Atom> atoms_;
  FlatMap<Term> memberships_;
  FlatMap<Term> abstracted_;
};

}  // namespace upto::smt
