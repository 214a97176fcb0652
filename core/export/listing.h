#pragma once

#include <string>
#include <vector>

#include "core/automata/builder.h"
#include "core/automata/moves.h"

namespace upto {

// All that a configuration reaches, as an s-AFA without negation: a dual state is one of its own.
class Listing {
 public:
  struct Entry {
    std::string name;
    bool accepts;
    std::vector<Move> moves;
  };

  // States are named q0, q1… in the order of discovery.
  Listing(Builder& builder, Formula configuration);
  // The words that questions about `language` take into account. An automaton keeps its names.
  static Listing of(Builder& builder, const Language& language);

  Formula initial() const { return initial_; }
  const std::vector<Entry>& states() const { return states_; }
  std::uint32_t number_of(Formula leaf) const { return *numbers_.find(leaf.id); }

 private:
  void discover(Formula configuration, Builder& builder, std::vector<Formula>& leaves);

  Formula initial_;
  std::vector<Entry> states_;
  FlatMap<std::uint32_t> numbers_;
};

// The protocol's {"automaton": …}.
Value automaton_value(Builder& builder, const Listing& listing);

}  // namespace upto
