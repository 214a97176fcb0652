#include "core/smtlib/script/interpreter.h"

#include <array>

#include "core/smtlib/script/changes.h"
#include "core/smtlib/script/limits.h"
#include "core/smtlib/script/queries.h"

namespace upto::smt {
namespace {

// Enough for the few commands that follow a check which ran out of time.
constexpr std::uint64_t grace_ms = 50;

// What has been popped is cleared away once it outweighs the rest by this much.
constexpr std::size_t spare_replay_bytes = std::size_t{64} << 10;
constexpr std::size_t spare_term_bytes = std::size_t{16} << 20;

// A command with a list of arguments as long as it likes.
constexpr std::size_t many = SIZE_MAX;

struct Form {
  std::string_view name;
  std::size_t fewest;
  std::size_t most;
  std::string_view arguments;
  void (*change)(const Command&) = nullptr;
};

constexpr auto forms = std::to_array<Form>({
    {"assert", 1, 1, " TERM", assert_term},
    {"declare-const", 2, 2, " NAME SORT", declare_const},
    {"declare-fun", 3, 3, " NAME (SORT ...) SORT", declare_fun},
    {"declare-sort", 1, 2, " NAME 0", declare_sort},
    {"define-const", 3, 3, " NAME SORT TERM", define_const},
    {"define-fun", 4, 4, " NAME ((NAME SORT) ...) SORT TERM", define_fun},
    {"define-sort", 3, 3, " NAME (NAME ...) SORT", define_sort},
    {"push", 0, 1, " NUMERAL", push},
    {"pop", 0, 1, " NUMERAL", pop},
    {"reset-assertions", 0, 0, "", reset_assertions},
    {"check-sat", 0, many, ""},
    {"check-sat-assuming", 1, 1, " (TERM ...)"},
    {"check-sat-using", 1, many, " TACTIC"},
    {"get-model", 0, 0, ""},
    {"get-value", 1, 1, " (TERM ...)"},
    {"get-assignment", 0, 0, ""},
    {"eval", 1, many, " TERM"},
    {"get-unsat-core", 0, 0, ""},
    {"get-unsat-assumptions", 0, 0, ""},
    {"get-assertions", 0, 0, ""},
    {"get-info", 1, 1, " :KEYWORD"},
    {"get-option", 1, 1, " :KEYWORD"},
    {"get-proof", 0, 0, ""},
    {"set-logic", 1, 1, " NAME"},
    {"set-info", 1, 2, " :KEYWORD VALUE"},
    {"set-option", 2, 2, " :KEYWORD VALUE"},
    {"reset", 0, 0, ""},
    {"echo", 1, 1, " STRING"},
    {"exit", 0, 0, ""},
});

const Form& form_of(const SExpr& written, const SExprReader& source) {
  if (written.items.empty() || !written.items[0].is_symbol()) {
    source.fail(written, "expected a command, such as (check-sat)");
  }
  const std::string_view name = written.items[0].name();
  const auto* form = std::ranges::find(forms, name, &Form::name);
  if (form == forms.end()) {
    const bool is_standard = name.starts_with("declare-datatype") || name == "define-fun-rec" ||
                             name == "define-funs-rec";
    source.fail(written.items[0], is_standard ? std::string(name) + " is not supported"
                                              : "unknown command " + describe_symbol(name));
  }
  if (written.items.size() <= form->fewest || written.items.size() - 1 > form->most) {
    source.fail(written, "expected (" + std::string(name) + std::string(form->arguments) + ')');
  }
  return *form;
}

void require_kind(const Command& command, SExpr::Kind kind, std::string_view expected) {
  if (command[0].kind != kind) {
    command.source.fail(command[0], "expected " + std::string(expected));
  }
}

// What `get-info` says, in the standard's words where it has some.
std::string explain(StopReason reason) {
  if (reason == StopReason::solver) {
    return "incomplete";
  }
  return reason == StopReason::memory ? "memout" : std::string(name_of(reason));
}

std::string_view name_of(Status status) {
  return std::array{"sat", "unsat", "unknown"}.at(static_cast<std::size_t>(status));
}

}  // namespace

class Interpreter::Run {
 public:
  Run(Interpreter& owner, const Settings& settings, Budget& budget)
      : owner_(owner), settings_(settings), budget_(&budget) {}

  Transcript run(std::string_view script, Place origin) {
    // Reading goes on into the grace period, so it has a budget of its own.
    const Limits limits = budget_->limits();
    Budget reading({limits.time_ms == 0 ? 0 : limits.time_ms + 4 * grace_ms, limits.memory_mb});
    SExprReader source(script, reading, origin);
    bool goes_on = true;
    while (goes_on && !transcript_.has_exited) {
      goes_on = settings_.is_replay ? run_next(source) : run_next_guarded(source);
    }
    shorten_replay();
    return std::move(transcript_);
  }

 private:
  State& state() { return *owner_.state_; }

  bool run_next(SExprReader& source) {
    place_.reset();
    const std::optional<SExpr> written = source.next();
    if (written) {
      place_ = *written;
      budget_->poll(written->text.size() / 16);
      execute(form_of(*written, source), *written, source);
    }
    return written.has_value();
  }

  bool run_next_guarded(SExprReader& source) {
    const auto here = [&] { return place_ ? source.place_of(*place_) : Place{}; };
    StopReason reason = StopReason::memory;
    try {
      return run_next(source);
    } catch (const Error& error) {
      const std::string kind = error.kind() == ErrorKind::internal ? "internal error: " : "";
      report(error.place().line > 0 ? error.place() : here(), kind + error.what());
      return true;
    } catch (const Stopped& stopped) {
      reason = stopped.reason();
    } catch (const std::bad_alloc&) {
      // The reason stands.
    }
    const bool is_spent = reason != StopReason::solver;
    transcript_.reason = reason;
    report(here(), "stopped (" + explain(reason) + ")" +
                       (is_spent ? "; neither this command nor the rest was run" : ""));
    transcript_.was_abandoned = is_spent;
    return !is_spent;
  }

  void report(Place place, std::string message) {
    std::ranges::replace_if(
        message, [](char byte) { return static_cast<unsigned char>(byte) < ' '; }, ' ');
    if (place.line > 0) {
      message = "line " + std::to_string(place.line) + " column " + std::to_string(place.column) +
                ": " + message;
    }
    respond("(error " + quote_string(message) + ')');
    transcript_.has_errors = true;
  }

  void respond(std::string_view response) { transcript_.output.append(response) += '\n'; }

  void execute(const Form& form, const SExpr& written, const SExprReader& source) {
    if (form.name.starts_with("check-sat")) {
      check(form, written, source);
      return;
    }
    const Command command{state(), written, source, *budget_};
    if (form.name.starts_with("get-") || form.name == "eval" || form.name == "echo") {
      if (!settings_.is_replay) {
        respond(answer(form.name, command));
      }
      return;
    }
    if (form.change != nullptr) {
      form.change(command);
      transcript_.replay_script += written.text;
    } else if (!configure(form.name, command)) {
      respond("unsupported");
      return;
    }
    if (state().options.prints_success) {
      respond("success");
    }
  }

  // Says whether the command is supported.
  bool configure(std::string_view name, const Command& command) {
    if (name == "set-option") {
      return set_option(command);
    }
    if (name == "set-logic") {
      require_kind(command, SExpr::Kind::symbol, "the name of a logic");
    } else if (name == "set-info") {
      require_kind(command, SExpr::Kind::keyword, "a keyword");
    } else if (name == "reset") {
      reset();
    } else {
      transcript_.has_exited = true;
    }
    return true;
  }

  bool set_option(const Command& command) {
    require_kind(command, SExpr::Kind::keyword, "a keyword");
    Options options = state().options;
    const Options::Effect effect = options.set(command[0], command[1], command.source);
    if (options.has_global_declarations != state().options.has_global_declarations &&
        !state().stack.entries().empty()) {
      command.fail(std::string(command[0].text) + " must be set before anything is declared");
    }
    state().options = options;
    // The others are not kept, and one of them is the token.
    if (effect == Options::Effect::stored) {
      transcript_.replay_script += command.written.text;
    }
    return effect != Options::Effect::unsupported;
  }

  // As in Z3, :print-success stays, or a client that waits for each `success` would hang.
  void reset() {
    auto fresh = std::make_unique<State>();
    fresh->options.prints_success = state().options.prints_success;
    owner_.state_ = std::move(fresh);
    owner_.live_term_bytes_ = 0;
    restart_replay();
  }

  void restart_replay() {
    transcript_.replay_script = "(reset)" + state().script();
    owner_.replay_bytes_ = 0;
  }

  void shorten_replay() {
    const std::size_t live = state().stack.script_bytes() + state().stack.depth() * 8;
    if (!transcript_.replay_script.empty() &&
        owner_.replay_bytes_ + transcript_.replay_script.size() > 2 * live + spare_replay_bytes) {
      restart_replay();
    }
    owner_.replay_bytes_ += transcript_.replay_script.size();
  }

  // Terms are never freed one by one. The state is made anew from the commands in force.
  void collect_garbage() {
    if (state().terms.bytes() <= 4 * owner_.live_term_bytes_ + spare_term_bytes) {
      return;
    }
    Interpreter fresh;
    Run(fresh, {.is_replay = true}, *budget_)
        .run(state().options.script() + state().stack.script(), {1, 1});
    owner_.live_term_bytes_ = fresh.state_->terms.bytes();
    owner_.state_ = std::move(fresh.state_);
  }

  void check(const Form& form, const SExpr& written, const SExprReader& source) {
    std::span<const SExpr> assumptions = written.items.subspan(1);
    if (form.name == "check-sat-assuming") {
      if (!written.items[1].is_list()) {
        source.fail(written.items[1], "expected a list of Boolean terms");
      }
      assumptions = written.items[1].items;
    } else if (form.name == "check-sat-using") {
      assumptions = {};
    }
    // An error must leave the last model in place, so assumptions are read before it can go.
    Check next = read_check(written, assumptions, source);
    const State* before = owner_.state_.get();
    if (!settings_.is_replay && !grace_) {
      collect_garbage();
    }
    state().check = owner_.state_.get() == before ? next : read_check(written, assumptions, source);
    transcript_.replay_script += written.text;
    if (!settings_.is_replay) {
      solve();
      transcript_.verdict = name_of(state().check->result->status);
      respond(transcript_.verdict);
    }
  }

  Check read_check(const SExpr& written, std::span<const SExpr> assumptions,
                   const SExprReader& source) {
    Check check{std::string(written.text)};
    TermReader reader(state().terms, state().stack.scope(), source, *budget_);
    for (const SExpr& assumption : assumptions) {
      const Term term = reader.read(assumption, bool_sort);
      check.assumptions.push_back({print_sexpr(assumption, *budget_), term});
    }
    return check;
  }

  void solve() {
    Check& check = *state().check;
    check.stats = {.engine = "simplifier"};
    const double start_ms = budget_->elapsed_ms();
    std::optional<StopReason> reason = grace_ ? transcript_.reason : std::nullopt;
    try {
      if (!reason) {
        check.result = decide(check);
      }
    } catch (const Stopped& stopped) {
      reason = stopped.reason();
    } catch (const std::bad_alloc&) {
      reason = StopReason::memory;
    }
    check.stats.ms = budget_->elapsed_ms() - start_ms;
    add_to_totals(check.stats);
    if (reason) {
      check.result = {.reason = explain(*reason)};
      transcript_.reason = reason;
      begin_grace(*reason);
    }
  }

  CheckResult decide(Check& check) {
    std::vector<Term> assertions = state().stack.assertions();
    for (const Check::Assumption& assumption : check.assumptions) {
      assertions.push_back(assumption.term);
    }
    std::optional<Budget> own;
    if (const std::uint64_t most_ms =
            sooner(state().options.timeout_ms, settings_.longest_check_ms)) {
      own.emplace(limits_within(*budget_, most_ms), budget_->cancellation());
    }
    return state().solver.check(assertions, settings_.may_hand_over, own ? *own : *budget_,
                                check.stats);
  }

  void begin_grace(StopReason reason) {
    if (!grace_ && reason != StopReason::solver && budget_->exhausted()) {
      grace_.emplace(Limits{grace_ms, budget_->limits().memory_mb});
      budget_ = &*grace_;
    }
  }

  void add_to_totals(const Stats& stats) {
    Stats& totals = transcript_.stats;
    totals.engine = totals.engine == hand_over_engine ? totals.engine : stats.engine;
    totals.explored += stats.explored;
    totals.solver_calls += stats.solver_calls;
    for (const auto& [name, amount] : stats.counters) {
      totals.count(name, amount);
    }
  }

  // Null if the assertions have changed since the last check.
  const CheckResult* last_result() {
    std::optional<Check>& check = state().check;
    if (check && (!check->result || !check->result->model.is_usable())) {
      solve();
    }
    return check ? &*check->result : nullptr;
  }

  void require_status(const Command& command, Status wanted, std::string_view what) {
    const CheckResult* result = last_result();
    if (result == nullptr || result->status != wanted) {
      command.fail(std::string(what) + " is not available: " +
                   (result == nullptr
                        ? "the assertions have not been checked"
                        : "the last answer was " + std::string(name_of(result->status))));
    }
  }

  std::string answer(std::string_view name, const Command& command) {
    if (name == "get-model" || name == "get-value" || name == "get-assignment" || name == "eval") {
      if (!state().options.produces_models && name != "get-assignment") {
        command.fail("models are off: use (set-option :produce-models true)");
      }
      require_status(command, Status::sat, "model");
      if (name == "get-model" || name == "get-value") {
        return name == "get-model" ? get_model(command) : get_value(command);
      }
      return name == "eval" ? evaluate(command) : get_assignment(command);
    }
    if (name.starts_with("get-unsat-")) {
      require_status(command, Status::unsat, "unsat core");
      return name == "get-unsat-core" ? get_unsat_core(command, settings_.may_hand_over)
                                      : get_unsat_assumptions(command, settings_.may_hand_over);
    }
    if (name == "get-info") {
      if (command[0].text == ":reason-unknown" || command[0].text == ":all-statistics") {
        last_result();
      }
      return get_info(command, settings_.version);
    }
    if (name == "echo") {
      require_kind(command, SExpr::Kind::string, "a string");
      return settings_.quotes_echo ? std::string(command[0].text) : command[0].unquoted();
    }
    if (name == "get-proof") {
      return "unsupported";
    }
    return name == "get-option" ? get_option(command) : get_assertions(command);
  }

  Interpreter& owner_;
  const Settings& settings_;
  Budget* budget_;
  std::optional<Budget> grace_;
  Transcript transcript_;
  std::optional<SExpr> place_;  // the command that is being run
};

Interpreter::Interpreter() : state_(std::make_unique<State>()) {}

Interpreter::~Interpreter() = default;

Transcript Interpreter::run(std::string_view script, Place origin, const Settings& settings,
                            Budget& budget) {
  Transcript transcript = Run(*this, settings, budget).run(script, origin);
  transcript.stats.ms = budget.elapsed_ms();
  return transcript;
}

}  // namespace upto::smt
