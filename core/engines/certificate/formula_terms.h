// Formulas as SMT-LIB terms, in linear size.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/automata/automaton.h"

namespace upto {

// The state n is written qn, and the guard n gn. A part that is shared, or deep, gets a name,
// which the caller defines.
class FormulaTerms {
 public:
  struct NamedPart {
    Formula formula;
    std::uint32_t layer;  // its definition mentions only the names of lower layers
  };

  FormulaTerms(const Automaton& automaton, std::span<const Formula> roots);

  // The lowest layer first.
  const std::vector<NamedPart>& named_parts() const { return named_parts_; }
  // Under their plain signs.
  const std::vector<Formula>& leaves() const { return leaves_; }

  // Of a plain leaf, or of a named part.
  std::string name_of(Formula plain) const;
  // Of a root, or any part of one.
  void append_term(Formula formula, std::string& text) const;
  // The connective of a compound formula, with `separator` before each operand.
  void append_definition(Formula compound, std::string& text,
                         std::string_view separator = " ") const;

 private:
  struct Use {
    std::uint8_t count = 0;  // saturates at 2
    bool is_named = false;
    std::uint8_t nesting = 0;  // of the brackets in its term
    std::uint32_t layers = 0;  // how many its term needs
  };

  std::vector<std::uint32_t> count_uses(std::span<const Formula> roots);
  void choose_name(Formula compound);

  const Formulas& formulas_;
  Budget& budget_;
  std::vector<Use> uses_;  // by node
  std::vector<NamedPart> named_parts_;
  std::vector<Formula> leaves_;
};

}  // namespace upto
