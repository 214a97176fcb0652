#include "core/algebra/z3_context.h"

#include <condition_variable>
#include <mutex>
#include <thread>

namespace upto {
namespace {

constexpr std::chrono::milliseconds watch_interval{2};

// A quick check takes about as long as this many lookups.
constexpr std::uint64_t work_of_a_check = 4000;

std::atomic<std::uint64_t> contexts_made = 0;

Z3_solver make_z3_solver(Z3_context context, Z3Solver::Kind kind) {
  if (kind == Z3Solver::Kind::finite_domain) {
    return Z3_mk_solver_for_logic(context, Z3_mk_string_symbol(context, "QF_FD"));
  }
  return kind == Z3Solver::Kind::simple ? Z3_mk_simple_solver(context) : Z3_mk_solver(context);
}

}  // namespace

void check_z3_error(Z3_context context) {
  const Z3_error_code code = Z3_get_error_code(context);
  if (code == Z3_MEMOUT_FAIL) {
    throw Stopped(StopReason::memory);
  }
  if (code != Z3_OK) {
    throw Error(ErrorKind::internal, std::string("Z3: ") + Z3_get_error_msg(context, code));
  }
}

// Z3 has no callback, so a thread looks at the budget for it. That thread is woken only from
// idleness, so a run of quick checks costs no system calls.
class Z3Context::Watchdog {
 public:
  explicit Watchdog(Z3_context context) : context_(context), thread_([this] { run(); }) {}

  ~Watchdog() {
    {
      const std::lock_guard lock(mutex_);
      ending_ = true;
    }
    wake_.notify_one();
    thread_.join();
  }

  // Watches `budget`, or nothing. Returns why Z3 was interrupted, if it ever was.
  std::optional<StopReason> watch(const Budget* budget) {
    const std::lock_guard lock(mutex_);
    budget_ = budget;
    if (budget != nullptr && std::exchange(idle_, false)) {
      wake_.notify_one();
    }
    return interruption_;
  }

  bool has_interrupted() {
    const std::lock_guard lock(mutex_);
    return interruption_.has_value();
  }

 private:
  void run() {
    std::unique_lock lock(mutex_);
    while (!ending_) {
      if (budget_ == nullptr) {
        idle_ = true;
        wake_.wait(lock, [&] { return ending_ || !idle_; });
      } else if (const std::optional<StopReason> reason = budget_->exhausted()) {
        interruption_ = reason;
        Z3_interrupt(context_);
      }
      wake_.wait_for(lock, watch_interval, [&] { return ending_; });
    }
  }

  Z3_context context_;
  std::mutex mutex_;
  std::condition_variable wake_;
  const Budget* budget_ = nullptr;
  std::optional<StopReason> interruption_;
  bool idle_ = false;
  bool ending_ = false;
  std::thread thread_;
};

std::shared_ptr<Z3Context> Z3Context::shared() {
  thread_local std::shared_ptr<Z3Context> current;
  if (!current || current->watchdog_->has_interrupted()) {
    current = std::make_shared<Z3Context>();
  }
  return current;
}

std::uint64_t Z3Context::made() {
  return contexts_made;
}

Z3Context::Z3Context() {
  Z3_toggle_warning_messages(false);
  Z3_config configuration = Z3_mk_config();
  context_ = Z3_mk_context_rc(configuration);
  Z3_del_config(configuration);
  if (context_ == nullptr) {
    throw Stopped(StopReason::memory);
  }
  Z3_set_error_handler(context_, nullptr);  // the default one exits
  Z3_set_ast_print_mode(context_, Z3_PRINT_SMTLIB2_COMPLIANT);
  watchdog_ = std::make_unique<Watchdog>(context_);
  ++contexts_made;
}

Z3Context::~Z3Context() {
  watchdog_.reset();
  kept_terms_.clear();
  Z3_del_context(context_);
}

Z3Ast Z3Context::boolean(std::uint32_t number) const {
  Z3_symbol name = Z3_mk_int_symbol(context_, static_cast<int>(number));
  return own(Z3_mk_const(context_, name, Z3_mk_bool_sort(context_)));
}

Z3Context::Watch::Watch(Z3Context& context, const Budget& budget) : context_(context) {
  if (context_.watchdog_->watch(&budget)) {
    context_.watchdog_->watch(nullptr);
    throw Stopped(budget.exhausted().value_or(StopReason::solver));
  }
}

Z3Context::Watch::~Watch() {
  context_.watchdog_->watch(nullptr);
}

void Z3Context::Watch::finish() {
  if (const std::optional<StopReason> reason = context_.watchdog_->watch(nullptr)) {
    throw Stopped(*reason);
  }
}

Z3Solver::Z3Solver(Kind kind, std::shared_ptr<Z3Context> context)
    : context_(std::move(context)),
      solver_(context_->get(), make_z3_solver(context_->get(), kind)) {
  Z3_context z3 = context_->get();
  const Z3Reference<Z3_params, Z3_params_inc_ref, Z3_params_dec_ref> settings(z3, Z3_mk_params(z3));
  // Or each check would take over SIGINT.
  Z3_params_set_bool(z3, settings.get(), Z3_mk_string_symbol(z3, "ctrl_c"), false);
  Z3_solver_set_params(z3, solver_.get(), settings.get());
  check_z3_error(z3);
}

void Z3Solver::add(Z3_ast assertion) {
  Z3_solver_assert(context_->get(), solver_.get(), assertion);
  check_z3_error(context_->get());
}

void Z3Solver::push() {
  Z3_solver_push(context_->get(), solver_.get());
  check_z3_error(context_->get());
}

void Z3Solver::pop() {
  Z3_solver_pop(context_->get(), solver_.get(), 1);
  check_z3_error(context_->get());
}

bool Z3Solver::satisfiable(Budget& budget, std::span<const Z3_ast> assumptions) {
  budget.poll(work_of_a_check);
  Z3_context z3 = context_->get();
  Z3Context::Watch watch(*context_, budget);
  const Z3_lbool answer = Z3_solver_check_assumptions(
      z3, solver_.get(), static_cast<unsigned>(assumptions.size()), assumptions.data());
  watch.finish();
  if (answer == Z3_L_UNDEF || Z3_get_error_code(z3) != Z3_OK) {
    throw Stopped(StopReason::solver);
  }
  return answer == Z3_L_TRUE;
}

Z3Model Z3Solver::model() const {
  return {context_->get(), Z3_solver_get_model(context_->get(), solver_.get())};
}

}  // namespace upto
