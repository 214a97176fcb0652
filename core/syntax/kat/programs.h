// KAT terms over one question's algebra, interned and in normal form: sums are associative,
// commutative and idempotent, sequences nest to the right, and neighbouring tests are one.
#pragma once

#include "core/algebra/guarded_string_algebra.h"
#include "core/syntax/kat/tree.h"

namespace upto::kat {

using Program = Handle<struct ProgramTag>;

inline constexpr Program fail{0};
inline constexpr Program skip{1};

class Programs {
 public:
  enum class Kind : std::uint8_t { test, action, sum, sequence, star };

  struct Node {
    Action action() const { return payload; }

    Kind kind;
    std::uint32_t payload = 0;
    Program head;  // or the body of a star
    Program tail;
    Diagram ends;  // the atoms that it accepts without any action: all that there is to a test
  };

  explicit Programs(GuardedStringAlgebra& algebra);

  // With `mirrored`, the program whose runs are the tree's, read backwards.
  Program translate(const Tree& tree, bool mirrored);

  Program test(Diagram condition);
  Program action(Action number);
  Program sum(std::span<const Program> operands);
  Program sequence(Program head, Program tail);
  Program star(Program body);

  // By value, since making programs moves the nodes.
  Node node(Program program) const { return nodes_[program.id]; }
  Diagram ends(Program program) const { return nodes_[program.id].ends; }
  // The span stays valid.
  std::span<const Program> summands(Program sum) const { return sums_[node(sum).payload]; }

 private:
  template <typename Ends>
  Program intern(Node fresh, Ends&& ends);

  GuardedStringAlgebra& algebra_;
  Diagrams& diagrams_;
  std::vector<Node> nodes_;
  HashIndex index_;
  RunInterner<Program> sums_;
  FlatMap<Program> joined_sequences_;
};

}  // namespace upto::kat
