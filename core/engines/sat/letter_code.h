// Letters as the inputs of a circuit.
#pragma once

#include <memory>
#include <optional>

#include "core/algebra/algebra.h"
#include "core/engines/sat/gates.h"

namespace upto {

class LetterCode {
 public:
  // Propositions are inputs as they are. Other letters are numbered in binary where their classes
  // are few, and otherwise each guard is an input.
  static std::unique_ptr<LetterCode> of(Algebra& algebra, Gates& gates);
  virtual ~LetterCode() = default;

  virtual Wire wire_of(Guard guard) = 0;

  // A letter that makes these input wires true, or nothing, in which case they shrink to a
  // minimal set that no letter satisfies.
  virtual std::optional<Letter> decode(std::vector<Wire>& inputs) = 0;
  // Whether `decode` always succeeds.
  virtual bool is_total() const = 0;
};

// Each guard is an input, numbered by its handle.
class GuardInputs final : public LetterCode {
 public:
  GuardInputs(Algebra& algebra, Gates& gates) : algebra_(algebra), gates_(gates) {}

  Wire wire_of(Guard guard) override;
  std::optional<Letter> decode(std::vector<Wire>& inputs) override;
  bool is_total() const override { return false; }

 private:
  Guard conjunction_of(std::span<const Wire> inputs);

  Algebra& algebra_;
  Gates& gates_;
  std::vector<Wire> wires_;  // by guard
};

}  // namespace upto
