// Copies of a circuit's gates as clauses, and the way back from a model to a letter.
//
// Only what is asked for is encoded, and only in the direction in which it is used (Plaisted and
// Greenbaum): a true literal implies its wire. A gate with one use needs no variable.
#pragma once

#include <optional>
#include <vector>

#include "core/engines/sat/circuit.h"
#include "core/engines/sat/sat_solver.h"

namespace upto {

// Each *frame* is a copy of the gates, with inputs and latches of its own.
class Encoder {
 public:
  Encoder(const Circuit& circuit, SatSolver& solver, Budget& budget);

  // A literal that implies `wire`.
  int literal(std::uint32_t frame, Wire wire);
  // Makes `wire` true unless one of `excuses` is.
  void require(std::uint32_t frame, Wire wire, std::initializer_list<int> excuses);

  struct LatchUse {
    Wire latch;
    int literal;
  };
  // The latches, under their signs, that have come into use since the last call.
  std::vector<LatchUse> take_new_latches();

  // A letter, and latches that must hold after it.
  struct Step {
    Letter letter;
    std::vector<Wire> latches;  // sorted
  };
  // Why the constraint and the transitions of `latches` hold in the solver's model. Nothing if no
  // letter fits the model; the clause that says so is then added to every frame, now and later.
  std::optional<Step> explain(std::uint32_t frame, std::span<const Wire> latches);

 private:
  struct Definition {
    std::uint32_t frame;
    Wire gate;
    int literal;
  };

  int declare(std::uint32_t frame, Wire wire);
  void define_pending();
  void imply(std::uint32_t frame, Wire wire);
  void imply_gate(std::uint32_t frame, Wire gate);
  bool is_private_gate(Wire wire) const;
  void open_frames_through(std::uint32_t frame);
  void forbid(std::uint32_t frame, std::span<const Wire> inputs);

  int literal_if_encoded(std::uint32_t frame, Wire wire) const;
  bool holds(std::uint32_t frame, Wire wire) const;
  Wire best_alternative(std::uint32_t frame, Wire disjunction) const;

  const Circuit& circuit_;
  const Gates& gates_;
  SatSolver& solver_;
  Budget& budget_;
  FlatMap<int> variables_;           // by frame and node
  std::vector<std::uint8_t> signs_;  // by variable: a bit for each sign that is encoded
  std::vector<Definition> pending_;
  std::vector<LatchUse> new_latches_;
  std::vector<int> clause_;
  std::uint32_t frame_count_ = 0;
  std::vector<std::vector<Wire>> impossible_inputs_;
  std::vector<std::uint64_t> explained_in_;  // by wire
  std::uint64_t explanation_ = 0;
};

}  // namespace upto
