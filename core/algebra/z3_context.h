// Z3 through its C API: one context for each thread, and checks that obey a Budget.
#pragma once

#include <z3.h>

#include <memory>
#include <span>
#include <string>
#include <unordered_map>
#include <utility>

#include "core/base/budget.h"

namespace upto {

// Throws what Z3's last call raised, if anything: Stopped, or an `internal` Error.
void check_z3_error(Z3_context context);

// A counted reference. Wrap each result before the next call of Z3, which may free it.
// The context must outlive it.
template <typename Raw, void (*retain)(Z3_context, Raw), void (*release)(Z3_context, Raw)>
class Z3Reference {
 public:
  Z3Reference() = default;
  Z3Reference(Z3_context context, Raw raw) : context_(context), raw_(raw) {
    check_z3_error(context);
    retain(context_, raw_);
  }
  Z3Reference(const Z3Reference& other) : context_(other.context_), raw_(other.raw_) {
    if (raw_ != nullptr) {
      retain(context_, raw_);
    }
  }
  Z3Reference(Z3Reference&& other) noexcept
      : context_(other.context_), raw_(std::exchange(other.raw_, nullptr)) {}
  Z3Reference& operator=(Z3Reference other) noexcept {
    std::swap(context_, other.context_);
    std::swap(raw_, other.raw_);
    return *this;
  }
  ~Z3Reference() {
    if (raw_ != nullptr) {
      release(context_, raw_);
    }
  }

  Raw get() const { return raw_; }

 private:
  Z3_context context_ = nullptr;
  Raw raw_ = nullptr;
};

using Z3Ast = Z3Reference<Z3_ast, Z3_inc_ref, Z3_dec_ref>;
using Z3Model = Z3Reference<Z3_model, Z3_model_inc_ref, Z3_model_dec_ref>;

class Z3Context {
 public:
  // This thread's context. It is made when first needed, which takes milliseconds, and again
  // after an interruption, since Z3 cannot be trusted after one.
  static std::shared_ptr<Z3Context> shared();
  // How many this process has made.
  static std::uint64_t made();

  Z3Context();
  Z3Context(const Z3Context&) = delete;
  Z3Context& operator=(const Z3Context&) = delete;
  ~Z3Context();

  Z3_context get() const { return context_; }
  Z3Ast own(Z3_ast ast) const { return {context_, ast}; }
  // Constants are numbered, because Z3 never frees a name.
  Z3Ast boolean(std::uint32_t number) const;

  // While it lives, Z3 is interrupted as soon as the budget is spent.
  class Watch {
   public:
    Watch(Z3Context& context, const Budget& budget);
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch();

    // Ends the watch, and throws Stopped if Z3 was interrupted.
    void finish();

   private:
    Z3Context& context_;
  };

  // Terms that are costly to make, under any key. It may be emptied at any time.
  std::unordered_map<std::string, Z3Ast>& kept_terms() { return kept_terms_; }

 private:
  class Watchdog;

  Z3_context context_;
  std::unique_ptr<Watchdog> watchdog_;
  std::unordered_map<std::string, Z3Ast> kept_terms_;
};

// An incremental solver. Declare it before the terms that you keep, so that it outlives them.
class Z3Solver {
 public:
  enum class Kind {
    simple,         // the SMT core alone, which starts soonest
    finite_domain,  // the SAT solver, for propositional questions
    general,        // with Z3's own choice of tactics
  };

  explicit Z3Solver(Kind kind, std::shared_ptr<Z3Context> context = Z3Context::shared());

  Z3Context& context() const { return *context_; }
  void add(Z3_ast assertion);
  void push();
  void pop();

  // Throws Stopped when the budget is spent, and with the reason `solver` when Z3 cannot tell.
  // It counts as work, and so may throw CeilingReached, but only before it starts.
  bool satisfiable(Budget& budget, std::span<const Z3_ast> assumptions = {});
  // After a satisfiable check.
  Z3Model model() const;

 private:
  std::shared_ptr<Z3Context> context_;
  Z3Reference<Z3_solver, Z3_solver_inc_ref, Z3_solver_dec_ref> solver_;
};

}  // namespace upto
