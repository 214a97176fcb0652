#pragma once

#include <map>

#include "core/algebra/algebra.h"
#include "core/algebra/diagrams.h"
#include "core/algebra/smt/term_reader.h"
#include "core/algebra/smt/z3_terms.h"

namespace upto::smt {

// Letters are values of some variables. A guard is a decision diagram over the atoms, which are
// the terms that users wrote, so Boolean reasoning needs no solver. Z3 is asked only about a
// guard that no known letter satisfies, and not at all once each class of letters has one.
// Simple guards over one integer are classified without it.
class SmtAlgebra : public Algebra {
 public:
  // Throws a `syntax` Error for a bad sort.
  SmtAlgebra(const Alphabet& alphabet, Budget& budget);

  // Reads one Boolean term.
  Guard atom(std::string_view text);
  // Holds of this letter alone. It is for drawing other letters, not for moves, so it does not
  // count as an atom.
  Guard only(Letter letter);

  Guard conjoin(Guard left, Guard right) override;
  Guard disjoin(Guard left, Guard right) override;
  Guard negate(Guard guard) override;
  std::optional<Letter> witness(Guard guard) override;
  bool contains(Guard guard, Letter letter) override;
  std::optional<std::vector<Letter>> letter_classes(std::size_t most) override;
  std::size_t atom_count() const override { return atoms_.size() - letter_atoms_; }
  Word read_word(const Value& word) override;
  Value print_word(std::span<const Letter> word) override;
  Value print_guard(Guard guard) override;
  std::uint64_t solver_calls() const override { return solver_calls_; }

 private:
  struct Atom {
    Term term;
    Term indicator;  // a Boolean that the incremental solver knows to mean `term`
    std::string text;
  };

  struct KnownLetter {
    std::vector<Term> literals;  // its values, unless Z3 found it
    Z3Model model;
    std::vector<std::optional<bool>> truths;  // by atom
  };

  Z3Terms& z3();
  bool has_all_classes() const { return !samples_.empty() && sampled_atoms_ == atoms_.size(); }
  void sample_integers();
  std::optional<Letter> find_letter(Diagram guard);
  std::optional<Z3Model> solve_quickly(Diagram guard);
  std::optional<Z3Model> solve_thoroughly(Z3_ast condition);
  const Z3Model& model_of(Letter letter);
  bool holds(Variable atom, Letter letter);
  bool evaluate(Term condition, Letter letter);
  Diagram class_of(Letter letter);
  Term term_of(Diagram guard, Term Atom::*meaning);
  std::string print_value(Letter letter, std::size_t variable);
  Letter read_letter(const Value& letter);
  Term read_value(const Value& value, Sort sort);
  Letter add_letter(KnownLetter letter);

  Terms terms_;
  Scope scope_;
  std::vector<std::string> names_;
  std::vector<Term> variables_;
  Diagrams diagrams_;
  std::vector<Atom> atoms_;
  std::size_t letter_atoms_ = 0;
  std::unordered_map<Term, Variable> atom_numbers_;
  std::map<std::string, Guard, std::less<>> read_guards_;
  FlatMap<Term> guard_terms_;

  std::optional<Z3Terms> z3_;  // holds the context, so it precedes all that Z3 made
  std::optional<Z3Solver> solver_;
  std::size_t defined_atoms_ = 0;
  bool has_given_up_ = false;  // the incremental solver has, which it then would again
  std::deque<KnownLetter> letters_;
  std::map<std::vector<Term>, Letter> read_letters_;
  std::vector<Letter> samples_;           // the letters that witnesses are drawn from
  std::size_t sampled_atoms_ = 0;         // if it is all of them, then every class has a sample
  std::size_t integer_atoms_ = SIZE_MAX;  // how many there were when integers were last tried
  std::uint64_t next_integer_try_ = 0;    // in solver calls
  FlatMap<Letter> witnesses_;
  std::uint64_t solver_calls_ = 0;
};

}  // namespace upto::smt
