#pragma once

#include "core/automata/builder.h"

namespace upto {

// The parts of a sequence, however it nests. The empty word has none.
std::vector<Term> parts_of(Builder& builder, Term term);

// Makes terms without assertions look as people would write them.
class Tidier {
 public:
  explicit Tidier(Builder& builder) : builder_(builder), terms_(builder.expressions()) {}

  // An estimate of its length in characters, a set of letters counting as one.
  std::uint64_t size(Term term);
  Term either(Term first, Term second);
  // A term for the same language, with options, common ends and repeats drawn together.
  Term polished(Term term);

 private:
  using Parts = std::vector<Term>;

  Term choice(Parts alternatives);
  Term joined_at_ends(const Parts& alternatives);
  Term absorbed(const Parts& parts);

  Builder& builder_;
  Expressions& terms_;
  FlatMap<std::uint64_t> sizes_;
  FlatMap<Term> polished_;
};

}  // namespace upto
