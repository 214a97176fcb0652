#include "core/automata/language.h"

#include <algorithm>

#include "core/automata/builder.h"
#include "core/automata/reversal.h"

namespace upto {
namespace {

constexpr std::size_t most_warnings = 100;

}  // namespace

const WordRules& WordRules::plain() {
  static const WordRules rules;
  return rules;
}

Formula WordRules::universe(Builder& /*builder*/) const {
  return true_formula;
}

Formula WordRules::restrict(Builder& builder, Formula configuration) const {
  return builder.formulas().conjoin(configuration, universe(builder));
}

Formula WordRules::complement(Builder& /*builder*/, Formula configuration) const {
  return dual(configuration);
}

Formula WordRules::concatenate(Builder& builder, std::span<const Formula> parts) const {
  std::vector<Term> terms;
  for (const Formula part : parts) {
    terms.push_back(builder.term_of(part));
  }
  return builder.configuration_of(builder.expressions().sequence(terms));
}

Formula WordRules::star(Builder& builder, Formula body) const {
  return builder.configuration_of(builder.expressions().star(builder.term_of(body)));
}

Formula WordRules::reverse(Builder& builder, Formula configuration) const {
  return reversed_configuration(builder.automaton(), configuration);
}

void Declaration::join(const Declaration& other) {
  alphabet.join(other.alphabet);
  if (rules == &WordRules::plain()) {
    rules = other.rules;
  }
  for (const std::string& warning : other.warnings) {
    if (warnings.size() < most_warnings && std::ranges::find(warnings, warning) == warnings.end()) {
      warnings.push_back(warning);
    }
  }
  depth = std::max(depth, other.depth);
}

Formula Language::build_reversed(Builder& builder) const {
  return builder.rules().reverse(builder, builder.build(*this));
}

}  // namespace upto
