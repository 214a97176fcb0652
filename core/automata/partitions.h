// Partitions of the alphabet, each being the classes of letters that some guards tell apart.
#pragma once

#include <memory>
#include <span>

#include "core/algebra/algebra.h"

namespace upto {

using Partition = Handle<struct PartitionTag>;
// A representative letter.
using Choice = Handle<struct ChoiceTag>;

inline constexpr Partition whole_alphabet{0};

class Partitions {
 public:
  // Numbers the classes of all atoms at once where they are few, and otherwise finds the
  // representative letters of each set of guards when they are asked for.
  static std::unique_ptr<Partitions> of(Algebra& algebra);
  virtual ~Partitions() = default;

  virtual Partition split_by(Guard guard) = 0;
  virtual Partition meet(Partition left, Partition right) = 0;
  // The span stays valid.
  virtual std::span<const Choice> choices(Partition partition) = 0;
  // For each choice, the position in `choices(partition)` of its like. Null unless numbered.
  virtual const std::uint16_t* blocks(Partition partition) = 0;
  virtual Letter letter(Choice choice) const = 0;
};

}  // namespace upto
