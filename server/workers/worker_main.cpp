// The worker process: it takes one order at a time, and keeps sessions only as a cache.
#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <unordered_map>

#include "server/io/descriptor.h"
#include "server/server.h"
#include "server/workers/mailbox.h"

namespace upto::server {
namespace {

constexpr std::chrono::milliseconds work_update_interval{50};
constexpr std::size_t warm_heap_bytes = 4 * megabyte;
constexpr std::size_t page_bytes = 4096;

// One small question for each front end, so that no client pays for paging its code in.
constexpr std::array<Invocation, 5> warm_up_requests = {{
    {"check.equal", R"j({"left":{"regex":"(a\\w)*a"},"right":{"regex":"a(\\wa)*"}})j"},
    {"check.empty",
     R"j({"language":{"and":[{"regex":"\\ba{2,3}","match":"search"},{"not":{"regex":"a*"}}]}})j"},
    {"check.empty", R"j({"language":{"ltlf":"G(a -> X b) & F a"}})j"},
    {"check.empty", R"j({"language":{"mata":"@NFA-explicit\n%Initial p\n%Final q\np a q\n"}})j"},
    {"smt.run", R"j({"script":"(declare-const x String)(assert (str.in_re x )j"
                R"j((re.+ (re.range \"a\" \"z\"))))(check-sat)(get-model)"})j"},
}};

void write_setting(const char* path, std::string_view value) {
  const Descriptor file(open(path, O_WRONLY | O_CLOEXEC));
  [[maybe_unused]] const ssize_t ignored = write(file.get(), value.data(), value.size());
}

void become_worker() {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  // Service managers signal every process, and the front still needs its workers to drain.
  std::signal(SIGTERM, SIG_IGN);
  std::signal(SIGINT, SIG_IGN);
  // Dumping gigabytes would hold back the `unknown` that a crash owes its client.
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  write_setting("/proc/self/comm", "upto-worker");
  write_setting("/proc/self/oom_score_adj", "1000");
}

void warm_up() {
  {
    const auto block = std::make_unique_for_overwrite<char[]>(warm_heap_bytes);
    for (std::size_t offset = 0; offset < warm_heap_bytes; offset += page_bytes) {
      static_cast<volatile char*>(block.get())[offset] = 0;
    }
  }
  for (const Invocation& request : warm_up_requests) {
    Session session;
    Budget budget({.time_ms = 1000});
    perform(session, request.method, request.params, budget);
  }
}

// Without the front, nothing that a worker holds is worth keeping.
void ring(Bell bell) {
  while (write(bell_descriptor, &bell, 1) != 1) {
    if (errno != EINTR) {
      _exit(0);
    }
  }
}

void wait_for_order() {
  Bell bell{};
  for (ssize_t count = 0; (count = read(bell_descriptor, &bell, 1)) != 1;) {
    if (count == 0 || errno != EINTR) {
      _exit(0);
    }
  }
}

// What the request gets if its session cannot be rebuilt.
std::optional<Outcome> replay_failure(const Order& order, Session& session, Budget& budget) {
  try {
    for (const Invocation& record : order.replays) {
      replay(session, record.method, record.params, budget);
    }
    return std::nullopt;
  } catch (const Stopped& stopped) {
    return stopped_outcome(order.request.method, stopped.reason(), budget.elapsed_ms());
  } catch (const std::bad_alloc&) {
    return stopped_outcome(order.request.method, StopReason::memory, budget.elapsed_ms());
  } catch (const std::exception& error) {
    // Only an import can be at fault itself: it is a replay with nothing to perform after it.
    const ErrorKind kind = order.request.method.empty() ? ErrorKind::syntax : ErrorKind::internal;
    return failed_outcome(
        Failure::of(kind, std::string("the journal cannot be replayed: ") + error.what()));
  }
}

// An outcome counts only if no time limit can have shaped it.
std::vector<Outcome> attempt_convoy(const Order& order, Session& session) {
  const Budget whole;
  std::vector<Outcome> outcomes;
  for (const auto& [request, limits] : order.convoy) {
    Budget budget({std::min(limits.time_ms, convoy_ms), limits.memory_mb});
    Outcome outcome = perform(session, request.method, request.params, budget);
    if (budget.elapsed_ms() >= static_cast<double>(budget.limits().time_ms) ||
        outcome.verdict == "unknown") {
      break;
    }
    outcomes.push_back(std::move(outcome));
    if (whole.elapsed_ms() >= convoy_ms) {
      break;
    }
  }
  return outcomes;
}

Report carry_out(const Order& order, Session& session, Mailbox::Signals& signals) {
  if (!order.convoy.empty()) {
    return {.convoy = attempt_convoy(order, session)};
  }
  if (!order.replays.empty()) {
    Budget budget(order.replay_limits, &signals.cancelled);
    if (std::optional<Outcome> failure = replay_failure(order, session, budget)) {
      return {std::move(*failure), false};
    }
    ring(Bell::replayed);
  }
  if (order.request.method.empty()) {
    return {};
  }
  Budget budget(order.limits, &signals.cancelled);
  budget.on_progress(work_update_interval, [&] { signals.work = budget.work(); });
  const Host host{order.threads,
                  [&](unsigned percent) { signals.percent = static_cast<int>(percent); }};
  return {perform(session, order.request.method, order.request.params, budget, host)};
}

void post_report(Mailbox& mailbox, Report& report) {
  try {
    mailbox.write(report);
  } catch (const Error& error) {
    report = {failed_outcome(Failure::of(error)), false};
    mailbox.write(report);
  }
  ring(Bell::report);
}

}  // namespace

void run_worker(int mailbox_id) {
  Mailbox mailbox = Mailbox::attach(mailbox_id);
  become_worker();
  warm_up();
  ring(Bell::ready);
  std::unordered_map<std::uint64_t, Session> caches;
  while (true) {
    wait_for_order();
    const Order order = mailbox.read_order();
    if (order.starts_afresh) {
      caches.erase(order.cache);
    }
    Report report = carry_out(order, caches[order.cache], mailbox.signals());
    post_report(mailbox, report);
    // Freeing comes last, when the client has its answer.
    if (!report.keeps_cache || order.cache == 0) {
      caches.erase(order.cache);
    }
    for (const std::uint64_t cache : order.forgotten) {
      caches.erase(cache);
    }
  }
}

}  // namespace upto::server
