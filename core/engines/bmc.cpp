// Bounded model checking (Biere, Cimatti, Clarke and Zhu, "Symbolic Model Checking without BDDs").
//
// The circuit is copied once for each letter, and one call asks for a counterexample of any length
// up to a bound. The solver sees the whole word at once, and so reasons from both of its ends.
// Showing that a word just does not fit is far harder than finding one with room to spare: so the
// bound doubles, and a call that meets many conflicts is given up for the next bound.
#include "core/engines/bmc.h"

#include "core/engines/sat/encoder.h"

namespace upto {
namespace {

constexpr int conflicts_in_a_call = 100;
// No longer bound is tried once the solver holds this many literals.
constexpr std::uint64_t most_literals = 2'000'000;

class Bmc final : public Engine {
 public:
  explicit Bmc(const Problem& problem) : problem_(problem), solver_(problem.automaton.budget()) {}

  Progress step() override {
    if (!circuit_) {
      return start();
    }
    if (unrolled_length() < bound_) {
      unroll();
      bound_ = has_room() ? bound_ : unrolled_length();
      return Progress::running;
    }
    solver_.assume(-reaches_[bound_ + 1]);
    const std::optional<bool> satisfiable = solver_.satisfiable_within(conflicts_in_a_call);
    if (satisfiable.has_value()) {
      return *satisfiable ? accept_model() : rule_out_bound();
    }
    if (!word_ && --calls_left_ <= 0 && has_room()) {
      double_bound();
    }
    return Progress::running;
  }

  Word counterexample() override { return *word_; }
  Formula invariant() override { throw Error(ErrorKind::internal, "bmc proves nothing"); }

  void report(Stats& stats) const override {
    stats.explored += reaches_.size();
    stats.solver_calls += solver_.calls();
  }

 private:
  std::uint32_t unrolled_length() const { return static_cast<std::uint32_t>(reaches_.size() - 2); }
  bool has_room() const { return solver_.literal_count() < most_literals; }

  Progress start() {
    circuit_.emplace(problem_.automaton, problem_.difference(), Circuit::Inputs::bits);
    if (circuit_->accepts_all(circuit_->goal())) {
      word_.emplace();
      return Progress::fails;
    }
    encoder_.emplace(*circuit_, solver_, problem_.automaton.budget());
    reaches_.push_back(solver_.fresh_variable());
    for (const Wire latch : circuit_->goal()) {
      encoder_->require(0, latch, {});
    }
    close_frame();
    return Progress::running;
  }

  // Frame n holds the nth letter, and the latches after it.
  void unroll() {
    const std::uint32_t frame = unrolled_length() + 1;
    encoder_->require(frame, circuit_->constraint(), {-reaches_[frame]});
    for (const Encoder::LatchUse& use : open_latches_) {
      const Wire transition = circuit_->transition(use.latch);
      if (circuit_->accepts(use.latch)) {
        encoder_->require(frame, transition, {-use.literal, -reaches_[frame]});
      } else {
        encoder_->require(frame, transition, {-use.literal});
      }
    }
    close_frame();
  }

  // A latch that does not accept needs another letter.
  void close_frame() {
    const int goes_on = solver_.fresh_variable();
    solver_.add({-goes_on, reaches_.back()});
    reaches_.push_back(goes_on);
    open_latches_ = encoder_->take_new_latches();
    for (const Encoder::LatchUse& use : open_latches_) {
      if (!circuit_->accepts(use.latch)) {
        solver_.add({-use.literal, goes_on});
      }
    }
  }

  void double_bound() {
    bound_ *= 2;
    calls_left_ = 1 + static_cast<int>(bound_ / 16);
  }

  Progress rule_out_bound() {
    if (word_) {
      return Progress::fails;
    }
    if (!has_room() || !solver_.was_needed(-reaches_[bound_ + 1])) {
      throw Error(ErrorKind::unsupported, "bmc has found no short counterexample");
    }
    solver_.add({reaches_[bound_ + 1]});
    double_bound();
    return Progress::running;
  }

  Progress accept_model() {
    Word word;
    std::vector<Wire> latches(circuit_->goal().begin(), circuit_->goal().end());
    while (!circuit_->accepts_all(latches)) {
      std::optional<Encoder::Step> step = encoder_->explain(word.size() + 1, latches);
      if (!step) {
        return Progress::running;
      }
      word.push_back(step->letter);
      latches = std::move(step->latches);
    }
    bound_ = static_cast<std::uint32_t>(word.size() - 1);
    word_ = std::move(word);
    return problem_.shortest ? Progress::running : Progress::fails;
  }

  Problem problem_;
  SatSolver solver_;
  std::optional<Circuit> circuit_;
  std::optional<Encoder> encoder_;
  std::vector<int> reaches_;  // for each n, whether the word has at least n letters
  std::vector<Encoder::LatchUse> open_latches_;
  std::uint32_t bound_ = 1;
  int calls_left_ = 1;
  std::optional<Word> word_;
};

}  // namespace

std::unique_ptr<Engine> make_bmc(const Problem& problem) {
  return std::make_unique<Bmc>(problem);
}

}  // namespace upto
