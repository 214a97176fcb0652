#pragma once

#include <string>
#include <string_view>
#include <unordered_map>

#include "core/algebra/algebra.h"
#include "core/algebra/diagram_text.h"
#include "core/algebra/diagrams.h"
#include "core/base/run_interner.h"

namespace upto {

// A guard and its Boolean diagram have one number.
constexpr Diagram diagram_of(Guard guard) {
  return {guard.id};
}
constexpr Guard guard_of(Diagram diagram) {
  return {diagram.id};
}

// Letters are valuations of Boolean variables, and guards are diagrams, and so canonical.
//
// A name gets its variable when it is first used, not when it is declared: names that stand
// together in a guard then stand together in the order, which keeps diagrams small.
class DiagramAlgebra : public Algebra {
 public:
  Diagrams& diagrams() { return diagrams_; }

  // Throws a `syntax` Error on a name that is not in the alphabet.
  Variable variable(std::string_view name);
  const std::string& name(Variable variable) const;
  // Gives a variable to each name that has none yet.
  void use_all_names();
  // The variables in use so far are those below this.
  Variable variable_count() const;

  // Makes an atom of a Boolean diagram. Whole guards make fewer letter classes than their names.
  Guard atom(Diagram diagram);
  Guard proposition(std::string_view name) { return atom(diagrams_.literal(variable(name))); }

  // The letter in which exactly these variables, given in any order, are true.
  Letter letter(std::vector<Variable> true_variables);
  // In rising order. The span stays valid.
  std::span<const Variable> true_variables(Letter letter) const { return letters_[letter.id]; }

  // A Boolean diagram over the names, as a formula.
  std::string print_formula(Diagram diagram, const Notation& notation = {});

  Guard conjoin(Guard left, Guard right) override;
  Guard disjoin(Guard left, Guard right) override;
  Guard negate(Guard guard) override;
  // Has as few true variables as any.
  std::optional<Letter> witness(Guard guard) override;
  bool satisfiable(Guard guard) override { return guard != no_letter; }
  bool contains(Guard guard, Letter letter) override;
  std::optional<std::vector<Letter>> letter_classes(std::size_t most) override;
  std::size_t atom_count() const override { return atoms_.size(); }

 protected:
  // The variables below `first_named` are the subclass's own. `noun` is what errors call a name.
  DiagramAlgebra(std::vector<std::string> names, Variable first_named, std::string_view noun,
                 Budget& budget);

  // From a list of the true names, and back.
  std::vector<Variable> read_valuation(const Value& names);
  Value print_valuation(Letter letter) const;

 private:
  Diagrams diagrams_;
  std::vector<std::string> names_;
  Variable first_named_;
  std::string_view noun_;
  std::unordered_map<std::string_view, std::uint32_t> positions_;  // in `names_`
  std::vector<Variable> variable_at_;                              // by position
  std::vector<std::uint32_t> position_of_;                         // by variable - first_named_
  std::vector<Diagram> atoms_;
  FlatMap<bool> is_atom_;
  RunInterner<Variable> letters_;
  FlatMap<Letter> witnesses_;
};

}  // namespace upto
