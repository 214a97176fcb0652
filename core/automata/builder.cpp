#include "core/automata/builder.h"

#include "core/algebra/algebras.h"
#include "core/automata/derivatives.h"

namespace upto {

Builder::Builder(const Declaration& declaration, Budget& budget)
    : Builder(declaration, make_algebra(declaration.alphabet, budget)) {}

Builder::Builder(const Declaration& declaration, std::unique_ptr<Algebra> algebra)
    : declaration_(declaration),
      algebra_(std::move(algebra)),
      automaton_(*algebra_),
      expressions_(automaton_) {}

Formula Builder::build(const Language& language) {
  budget().poll();
  if (const auto known = built_.find(&language); known != built_.end()) {
    return known->second;
  }
  return built_.emplace(&language, language.build(*this)).first->second;
}

Formula Builder::build_reversed(const Language& language) {
  budget().poll();
  if (const auto known = built_reversed_.find(&language); known != built_reversed_.end()) {
    return known->second;
  }
  return built_reversed_.emplace(&language, language.build_reversed(*this)).first->second;
}

Formula Builder::configuration_of(Term term) {
  return derivatives().configuration_of(term);
}

Term Builder::term_of(Formula configuration) {
  return derivatives().term_of(configuration);
}

Derivatives& Builder::derivatives() {
  if (derivatives_ == nullptr) {
    derivatives_ = &automaton_.add_source<Derivatives>(automaton_, expressions_);
  }
  return *derivatives_;
}

}  // namespace upto
