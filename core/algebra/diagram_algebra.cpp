#include "core/algebra/diagram_algebra.h"

namespace upto {

DiagramAlgebra::DiagramAlgebra(std::vector<std::string> names, Variable first_named,
                               std::string_view noun, Budget& budget)
    : Algebra(budget),
      diagrams_(budget),
      names_(std::move(names)),
      first_named_(first_named),
      noun_(noun),
      variable_at_(names_.size(), Diagrams::leaf_level) {
  for (std::uint32_t position = 0; position < names_.size(); ++position) {
    budget.poll();
    positions_.emplace(names_[position], position);
  }
}

Variable DiagramAlgebra::variable(std::string_view name) {
  const auto found = positions_.find(name);
  if (found == positions_.end()) {
    throw Error(ErrorKind::syntax,
                "'" + std::string(name) + "' is not a " + std::string(noun_) + " of the alphabet");
  }
  Variable& assigned = variable_at_[found->second];
  if (assigned == Diagrams::leaf_level) {
    assigned = variable_count();
    position_of_.push_back(found->second);
  }
  return assigned;
}

void DiagramAlgebra::use_all_names() {
  for (const std::string& name : names_) {
    budget().poll();
    variable(name);
  }
}

const std::string& DiagramAlgebra::name(Variable variable) const {
  return names_[position_of_[variable - first_named_]];
}

Variable DiagramAlgebra::variable_count() const {
  return first_named_ + static_cast<Variable>(position_of_.size());
}

Guard DiagramAlgebra::atom(Diagram diagram) {
  if (!diagrams_.is_leaf(diagram) && is_atom_.try_insert(diagram.id, true)) {
    atoms_.push_back(diagram);
  }
  return guard_of(diagram);
}

Letter DiagramAlgebra::letter(std::vector<Variable> true_variables) {
  budget().poll(1 + true_variables.size() / 4);
  std::ranges::sort(true_variables);
  true_variables.erase(std::unique(true_variables.begin(), true_variables.end()),
                       true_variables.end());
  return Letter{letters_.intern(true_variables)};
}

std::string DiagramAlgebra::print_formula(Diagram diagram, const Notation& notation) {
  return print_diagram(diagrams_, diagram, notation,
                       [&](Variable variable) { return notation.spell(name(variable)); });
}

Guard DiagramAlgebra::conjoin(Guard left, Guard right) {
  return guard_of(diagrams_.conjoin(diagram_of(left), diagram_of(right)));
}

Guard DiagramAlgebra::disjoin(Guard left, Guard right) {
  return guard_of(diagrams_.disjoin(diagram_of(left), diagram_of(right)));
}

Guard DiagramAlgebra::negate(Guard guard) {
  return guard_of(diagrams_.negate(diagram_of(guard)));
}

std::optional<Letter> DiagramAlgebra::witness(Guard guard) {
  if (guard == no_letter) {
    return std::nullopt;
  }
  return witnesses_.memoised(guard.id,
                             [&] { return letter(*diagrams_.sparsest_model(diagram_of(guard))); });
}

bool DiagramAlgebra::contains(Guard guard, Letter letter) {
  return diagrams_.evaluate(diagram_of(guard), true_variables(letter)) == true_diagram;
}

// One diagram maps each letter to its class. An atom renumbers the part inside it, and so costs
// only as much as that part is large.
std::optional<std::vector<Letter>> DiagramAlgebra::letter_classes(std::size_t most) {
  Diagram classes = false_diagram;
  std::uint32_t next_number = 1;
  std::size_t count_bound = 1;
  for (const Diagram atom : atoms_) {
    Diagrams::Memo parts;
    Diagrams::Memo renumbered;
    const auto fresh_number = [&](std::uint32_t) {
      ++count_bound;
      return next_number++;
    };
    classes = diagrams_.apply(classes, atom, parts, [&](Diagram part, Diagram inside) {
      if (inside == true_diagram) {
        return diagrams_.map_leaves(part, renumbered, fresh_number);
      }
      return inside == false_diagram ? part : Diagram{};
    });
    if (count_bound / 2 > most) {
      count_bound = std::ranges::count_if(diagrams_.nodes_of(classes),
                                          [&](Diagram at) { return diagrams_.is_leaf(at); });
      if (count_bound > most) {
        return std::nullopt;
      }
    }
  }
  std::vector<Diagrams::LeafModel> models = diagrams_.sparsest_models(classes);
  if (models.size() > most) {
    return std::nullopt;
  }
  std::vector<Letter> letters;
  letters.reserve(models.size());
  for (Diagrams::LeafModel& model : models) {
    letters.push_back(letter(std::move(model.true_variables)));
  }
  return letters;
}

std::vector<Variable> DiagramAlgebra::read_valuation(const Value& names) {
  if (names.kind != Value::Kind::list) {
    throw Error(ErrorKind::syntax, "expected a list of the true " + std::string(noun_) + "s");
  }
  std::vector<Variable> variables;
  for (const Value& item : names.items) {
    budget().poll();
    under_pointer("/" + std::to_string(variables.size()), [&] {
      if (item.kind != Value::Kind::text) {
        throw Error(ErrorKind::syntax, "expected the name of a " + std::string(noun_));
      }
      variables.push_back(variable(item.text));
    });
  }
  return variables;
}

Value DiagramAlgebra::print_valuation(Letter letter) const {
  std::vector<std::uint32_t> positions;
  for (const Variable variable : true_variables(letter)) {
    if (variable >= first_named_) {
      positions.push_back(position_of_[variable - first_named_]);
    }
  }
  budget().poll(1 + positions.size());
  std::ranges::sort(positions);
  std::vector<Value> items;
  items.reserve(positions.size());
  for (const std::uint32_t position : positions) {
    items.push_back(Value::of(names_[position]));
  }
  return Value::list(std::move(items));
}

}  // namespace upto
