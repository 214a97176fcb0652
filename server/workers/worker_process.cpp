#include "server/workers/worker_process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "server/log.h"

namespace upto::server {
namespace {

// One heap that keeps what is freed, in huge pages where the kernel allows: page faults would
// otherwise take much of a question's time. These only work if set before the process starts.
constexpr std::string_view heap_tunables =
    "glibc.malloc.arena_max=1:glibc.malloc.hugetlb=1:glibc.malloc.mmap_threshold=33554431:"
    "glibc.malloc.trim_threshold=134217728";
constexpr std::string_view tunables_variable = "GLIBC_TUNABLES=";

std::vector<std::string> worker_environment() {
  std::vector<std::string> variables = {std::string(tunables_variable).append(heap_tunables)};
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view variable = *entry;
    if (variable.starts_with(tunables_variable)) {
      // The operator's own come later, and so prevail.
      variables.front().append(":").append(variable.substr(tunables_variable.size()));
    } else if (!variable.starts_with("UPTO_")) {
      variables.emplace_back(variable);
    }
  }
  return variables;
}

std::vector<char*> pointers_to(std::vector<std::string>& texts) {
  std::vector<char*> pointers;
  for (std::string& text : texts) {
    pointers.push_back(text.data());
  }
  pointers.push_back(nullptr);
  return pointers;
}

// It runs this very program, even after an upgrade has replaced the file.
pid_t spawn_worker(int mailbox_id, const Descriptor& bell) {
  std::vector<std::string> arguments = {"upto", "worker", std::to_string(mailbox_id)};
  std::vector<std::string> environment = worker_environment();
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, bell.get(), bell_descriptor);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_addclosefrom_np(&actions, bell_descriptor + 1);
  // A group of its own keeps a terminal's Ctrl-C from it.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  pid_t id = 0;
  const int failure = posix_spawn(&id, "/proc/self/exe", &actions, &attributes,
                                  pointers_to(arguments).data(), pointers_to(environment).data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) {
    throw std::system_error(failure, std::generic_category(), "cannot start a worker");
  }
  return id;
}

// A worker is only collected once its handle is gone, so that the handle's id cannot be reused.
std::vector<pid_t>& abandoned_workers() {
  static std::vector<pid_t> ids;
  return ids;
}

bool reap(pid_t id, int flags) {
  int status = 0;
  if (waitpid(id, &status, flags) == 0) {
    return false;
  }
  const auto process = static_cast<std::uint64_t>(id);
  if (WIFSIGNALED(status) && WTERMSIG(status) != SIGKILL) {
    log(LogLevel::error, "a worker died",
        {{"pid", process}, {"signal", strsignal(WTERMSIG(status))}});
  } else if (WIFEXITED(status) && WEXITSTATUS(status) != 0) {
    log(LogLevel::error, "a worker died",
        {{"pid", process}, {"status", static_cast<std::uint64_t>(WEXITSTATUS(status))}});
  }
  return true;
}

}  // namespace

WorkerProcess::WorkerProcess(EventLoop& loop, std::size_t mailbox_bytes, OnBell on_bell)
    : mailbox_(Mailbox::create(mailbox_bytes)), on_bell_(std::move(on_bell)) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw_errno("cannot start a worker");
  }
  const Descriptor theirs(ends[1]);
  bell_.emplace(loop, Descriptor(ends[0]), [this] { hear(); });
  id_ = spawn_worker(mailbox_.id(), theirs);
  const std::string status = "/proc/" + std::to_string(id_) + "/statm";
  memory_status_ = Descriptor(open(status.c_str(), O_RDONLY | O_CLOEXEC));
  bell_->await_readable();
}

WorkerProcess::~WorkerProcess() {
  kill(id_, SIGKILL);
  abandoned_workers().push_back(id_);
}

std::size_t WorkerProcess::resident_bytes() const {
  std::array<char, 128> text{};
  std::size_t pages = 0;
  if (pread(memory_status_.get(), text.data(), text.size() - 1, 0) > 0) {
    std::sscanf(text.data(), "%*u %zu", &pages);
  }
  return pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

bool WorkerProcess::has_rung() const {
  Bell bell{};
  return recv(bell_->descriptor(), &bell, 1, MSG_DONTWAIT | MSG_PEEK) == 1;
}

void WorkerProcess::send(const Order& order) {
  mailbox_.signals().cancelled = false;
  mailbox_.signals().work = 0;
  mailbox_.signals().percent = -1;
  mailbox_.write(order);
  // If this fails the worker is dead, which `hear` will find.
  const Bell bell = Bell::order;
  ::send(bell_->descriptor(), &bell, 1, MSG_DONTWAIT | MSG_NOSIGNAL);
}

void WorkerProcess::hear() {
  Bell bell{};
  const ssize_t count = recv(bell_->descriptor(), &bell, 1, MSG_DONTWAIT);
  const bool is_early = count < 0 && would_block();
  bell_->await_readable();
  if (!is_early) {
    on_bell_(count == 1 ? std::optional(bell) : std::nullopt);
  }
}

void reap_workers() {
  std::erase_if(abandoned_workers(), [](pid_t id) { return reap(id, WNOHANG); });
}

void await_workers() {
  std::erase_if(abandoned_workers(), [](pid_t id) { return reap(id, 0); });
}

}  // namespace upto::server
