// Regular expressions over any algebra, with counters, lookarounds and embedded configurations.
// This file builds and simplifies terms; derivatives.h turns them into states.
#pragma once

#include <span>
#include <vector>

#include "core/automata/automaton.h"
#include "core/base/run_interner.h"

namespace upto {

using Term = Handle<struct TermTag>;

inline constexpr Term no_word{0};
inline constexpr Term empty_word{1};
inline constexpr Term any_word{3};

class Expressions {
 public:
  static constexpr std::uint32_t unbounded = 0xFFFFFFFF;

  enum class Kind : std::uint8_t {
    choice,    // of `alternatives`
    empty,     // the empty word
    letter,    // one letter of `guard()`
    sequence,  // `head`, then `tail`
    repeat,    // `head`, from `least` to `most` times
    rest,      // asserts that the whole rest of the word is in `head`
    behind,    // asserts that some piece that ends here is in `head`
    embedded,  // a word of `configuration()`
  };

  struct Node {
    Guard guard() const { return {payload}; }
    Formula configuration() const { return {payload}; }

    Kind kind = Kind::choice;
    bool negated = false;  // of an assertion
    Term head;
    Term tail;
    std::uint32_t payload = 0;
    std::uint32_t least = 0;
    std::uint32_t most = 0;

    // Derived from the above.
    bool nullable = false;  // matches the empty word whatever surrounds it
    bool has_assertions = false;
    bool has_behind = false;
    std::uint32_t shortest = 0;  // bounds on the length of a match
    std::uint32_t longest = 0;
  };

  explicit Expressions(Automaton& automaton);

  Term letter(Guard guard);
  Term sequence(std::span<const Term> parts);
  Term sequence(Term first, Term second);
  Term choice(std::span<const Term> alternatives);
  Term choice(Term first, Term second);
  // Counters are never unrolled. No word where `least` exceeds `most`.
  Term repeat(Term body, std::uint32_t least, std::uint32_t most);
  Term star(Term body) { return repeat(body, 0, unbounded); }

  // Assertions see the whole word of the outermost term. They may nest, and have any width.
  Term look_ahead(Term body, bool negated);
  Term look_behind(Term body, bool negated);
  Term at_start();
  Term at_end();

  // Any configuration as a term. A term must not hold both this and an assertion.
  Term embed(Formula configuration);

  // The mirror image of a term without assertions or embedded configurations.
  Term reverse(Term term);

  // `head` then `tail`, as they are, in constant time.
  Term link(Term head, Term tail);

  const Node& node(Term term) const { return nodes_[term.id]; }
  std::span<const Term> alternatives(Term term) const { return lists_[node(term).payload]; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(nodes_.size()); }

 private:
  Term intern(Node fresh);
  void derive_properties(Node& fresh) const;
  Term assertion(Kind kind, Term body, bool negated);
  void append_parts(Term term, std::vector<Term>& parts) const;
  Term prepend(Term part, Term tail);
  Term fuse(Term first, Term second);
  Term collapse_repeats(const Node& inner, std::uint32_t least, std::uint32_t most);
  void factor_heads(std::vector<Term>& alternatives);
  void merge_letters(std::vector<Term>& alternatives);
  Term head_of(Term term) const;
  Term tail_of(Term term) const;

  Automaton& automaton_;
  std::vector<Node> nodes_;
  HashIndex index_;
  RunInterner<Term> lists_;
  FlatMap<Term> reversals_;
};

}  // namespace upto
