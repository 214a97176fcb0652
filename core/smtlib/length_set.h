// The lengths of a language's words, without unrolling.
//
// Let layer n be the states that n letters can reach. Each layer follows from the last, so once
// one recurs they repeat for ever. That tells every length at once, and a word of any length is a
// walk backwards through the layers.
#pragma once

#include "core/automata/lengths.h"
#include "core/smtlib/counted_expression.h"

namespace upto::smt {

class LengthSet {
 public:
  LengthSet(Languages& languages, Formula language);

  // Explores as far as it must. `length` is at most `longest_string`.
  std::optional<std::u32string> find_word(std::uint64_t length);
  // Explores a little, and says whether `find_word` then needs no search.
  bool settles_quickly(std::uint64_t length);
  void explore_all();
  bool is_known_empty() const;

  // A condition on the integer `length` that every word meets, and that excludes each length for
  // which no word was found. Until `explore_all`, it may have variables of its own.
  Term describe(Term length);

 private:
  using StateNumber = std::uint32_t;

  struct Edge {
    StateNumber from;
    char32_t character;
  };

  struct Vertex {
    Formula cube;
    bool is_expanded = false;
    std::vector<StateNumber> successors;
    std::vector<Edge> incoming;
  };

  bool knows(std::uint64_t length) const { return period_ > 0 || length < accepted_.size(); }
  std::uint32_t layer_of(std::uint64_t length) const;
  void explore(std::uint64_t length, std::uint64_t work);
  void add_layer(std::vector<StateNumber> states);
  void expand(StateNumber state);
  std::vector<StateNumber> states_of(Formula configuration);
  Progress take_turns(std::uint64_t length, std::u32string& word);
  std::u32string walk_back(std::uint64_t length);

  Languages& languages_;
  Budget& budget_;
  Formula language_;
  LengthBounds bounds_;
  std::vector<Vertex> vertices_;
  FlatMap<StateNumber> numbers_;
  RunInterner<StateNumber> layers_;
  std::vector<bool> accepted_;                // by layer
  std::uint32_t period_ = 0;                  // the last so many layers repeat
  std::vector<std::uint64_t> refuted_;        // lengths beyond the layers that an engine ruled out
  std::optional<CountedExpression> counted_;  // stands in for layers that are too many
};

}  // namespace upto::smt
