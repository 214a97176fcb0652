#pragma once

#include <map>
#include <memory>
#include <unordered_map>

#include "core/automata/automaton.h"
#include "core/automata/expressions.h"
#include "core/automata/language.h"

namespace upto {

class Derivatives;

// The algebra and the automaton of one question, into which its languages are built.
// Languages must outlive it.
class Builder {
 public:
  Builder(const Declaration& declaration, Budget& budget);
  Builder(const Declaration& declaration, std::unique_ptr<Algebra> algebra);

  const Alphabet& alphabet() const { return declaration_.alphabet; }
  const WordRules& rules() const { return *declaration_.rules; }
  Algebra& algebra() { return *algebra_; }
  Automaton& automaton() { return automaton_; }
  Formulas& formulas() { return automaton_.formulas(); }
  Expressions& expressions() { return expressions_; }
  Budget& budget() { return algebra_->budget(); }

  // The algebra as the class that the alphabet's kind implies.
  template <typename Concrete>
  Concrete& algebra_as() {
    return dynamic_cast<Concrete&>(*algebra_);
  }

  Formula build(const Language& language);
  Formula build_reversed(const Language& language);

  // From a term to its language, and back to a term that can stand inside another.
  Formula configuration_of(Term term);
  Term term_of(Formula configuration);

  // The one `Source` for `key` in this question, so that operands share their states.
  template <typename Source, typename... Arguments>
  Source& shared_source(const void* key, Arguments&&... arguments) {
    StateSource*& source = shared_sources_[key];
    if (source == nullptr) {
      source = &automaton_.add_source<Source>(std::forward<Arguments>(arguments)...);
    }
    return dynamic_cast<Source&>(*source);
  }

 private:
  Derivatives& derivatives();

  Declaration declaration_;
  std::unique_ptr<Algebra> algebra_;
  Automaton automaton_;
  Expressions expressions_;
  Derivatives* derivatives_ = nullptr;
  std::unordered_map<const Language*, Formula> built_;
  std::unordered_map<const Language*, Formula> built_reversed_;
  std::map<const void*, StateSource*> shared_sources_;
};

}  // namespace upto
