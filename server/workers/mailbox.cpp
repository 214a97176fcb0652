#include "server/workers/mailbox.h"

#include <sys/shm.h>

#include <cstring>

#include "server/io/descriptor.h"

namespace upto::server {
namespace {

// A cache line of their own for the signals.
constexpr std::size_t signals_bytes = 64;
static_assert(sizeof(Mailbox::Signals) <= signals_bytes);

class FieldWriter {
 public:
  explicit FieldWriter(std::span<char> room) : room_(room) {}

  void number(std::uint64_t value) { copy({reinterpret_cast<const char*>(&value), sizeof value}); }

  void text(std::string_view value) {
    number(value.size());
    copy(value);
  }

  void limits(const Limits& value) {
    number(value.time_ms);
    number(value.memory_mb);
  }

  void invocation(const Invocation& value) {
    text(value.method);
    text(value.params);
  }

 private:
  void copy(std::string_view bytes) {
    if (bytes.size() > room_.size()) {
      throw Error(ErrorKind::limit,
                  "the request or its result is larger than the server's --max-request-mb allows");
    }
    room_ = room_.subspan(bytes.copy(room_.data(), bytes.size()));
  }

  std::span<char> room_;
};

class FieldReader {
 public:
  explicit FieldReader(std::span<const char> bytes) : rest_(bytes.data(), bytes.size()) {}

  std::uint64_t number() {
    std::uint64_t value = 0;
    std::memcpy(&value, take(sizeof value).data(), sizeof value);
    return value;
  }

  template <typename Enumeration>
  Enumeration choice(Enumeration last) {
    const std::uint64_t value = number();
    require(value <= static_cast<std::uint64_t>(last));
    return static_cast<Enumeration>(value);
  }

  bool flag() { return number() != 0; }
  std::string_view text() { return take(number()); }
  Limits limits() { return {number(), number()}; }
  Invocation invocation() { return {text(), text()}; }

 private:
  static void require(bool condition) {
    if (!condition) {
      throw Error(ErrorKind::internal, "a mailbox holds nonsense");
    }
  }

  std::string_view take(std::size_t count) {
    require(count <= rest_.size());
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  std::string_view rest_;
};

void write_outcome(FieldWriter& writer, const Outcome& outcome) {
  writer.text(outcome.json);
  writer.text(outcome.verdict);
  writer.text(outcome.engine);
  writer.number(outcome.error ? 1 : 0);
  if (outcome.error) {
    writer.number(static_cast<std::uint64_t>(*outcome.error));
  }
  writer.number(outcome.change ? 1 : 0);
  if (outcome.change) {
    writer.number(static_cast<std::uint64_t>(outcome.change->kind));
    writer.text(outcome.change->name);
    writer.text(outcome.change->params);
    writer.number(outcome.change->uses.size());
    for (const std::string& name : outcome.change->uses) {
      writer.text(name);
    }
  }
}

Outcome read_outcome(FieldReader& reader) {
  Outcome outcome;
  outcome.json = reader.text();
  outcome.verdict = reader.text();
  outcome.engine = reader.text();
  if (reader.flag()) {
    outcome.error = reader.choice(ErrorKind::internal);
  }
  if (reader.flag()) {
    Change& change = outcome.change.emplace();
    change.kind = reader.choice(Change::Kind::smt);
    change.name = reader.text();
    change.params = reader.text();
    for (std::uint64_t left = reader.number(); left > 0; --left) {
      change.uses.emplace_back(reader.text());
    }
  }
  return outcome;
}

}  // namespace

// System V memory, unlike a memfd, is not subject to `ulimit -f`.
Mailbox Mailbox::create(std::size_t bytes) {
  const int id = shmget(IPC_PRIVATE, signals_bytes + bytes, IPC_CREAT | SHM_NORESERVE | 0600);
  if (id < 0) {
    throw_errno("cannot make shared memory for a worker");
  }
  return Mailbox(id);
}

Mailbox::Mailbox(int id) : id_(id), memory_(shmat(id, nullptr, 0)) {
  const int failure = reinterpret_cast<std::intptr_t>(memory_) == -1 ? errno : 0;
  shmid_ds status{};
  shmctl(id, IPC_STAT, &status);
  // Linux lets the worker attach it even after this.
  shmctl(id, IPC_RMID, nullptr);
  if (failure != 0) {
    throw std::system_error(failure, std::generic_category(), "cannot attach shared memory");
  }
  bytes_ = status.shm_segsz;
}

Mailbox::~Mailbox() {
  shmdt(memory_);
}

std::span<char> Mailbox::body() const {
  return std::span(static_cast<char*>(memory_), bytes_).subspan(signals_bytes);
}

void Mailbox::write(const Order& order) {
  FieldWriter writer(body());
  writer.number(order.forgotten.size());
  for (const std::uint64_t cache : order.forgotten) {
    writer.number(cache);
  }
  writer.number(order.cache);
  writer.number(order.starts_afresh ? 1 : 0);
  writer.number(order.replays.size());
  for (const Invocation& replay : order.replays) {
    writer.invocation(replay);
  }
  writer.number(order.convoy.size());
  for (const ConvoyQuestion& question : order.convoy) {
    writer.invocation(question.request);
    writer.limits(question.limits);
  }
  writer.limits(order.replay_limits);
  writer.invocation(order.request);
  writer.limits(order.limits);
  writer.number(order.threads);
}

Order Mailbox::read_order() const {
  FieldReader reader(body());
  Order order;
  for (std::uint64_t left = reader.number(); left > 0; --left) {
    order.forgotten.push_back(reader.number());
  }
  order.cache = reader.number();
  order.starts_afresh = reader.flag();
  for (std::uint64_t left = reader.number(); left > 0; --left) {
    order.replays.push_back(reader.invocation());
  }
  for (std::uint64_t left = reader.number(); left > 0; --left) {
    order.convoy.push_back({reader.invocation(), reader.limits()});
  }
  order.replay_limits = reader.limits();
  order.request = reader.invocation();
  order.limits = reader.limits();
  order.threads = reader.number();
  return order;
}

void Mailbox::write(const Report& report) {
  FieldWriter writer(body());
  writer.number(report.keeps_cache ? 1 : 0);
  write_outcome(writer, report.outcome);
  writer.number(report.convoy.size());
  for (const Outcome& outcome : report.convoy) {
    write_outcome(writer, outcome);
  }
}

Report Mailbox::read_report() const {
  FieldReader reader(body());
  Report report{.keeps_cache = reader.flag()};
  report.outcome = read_outcome(reader);
  for (std::uint64_t left = reader.number(); left > 0; --left) {
    report.convoy.push_back(read_outcome(reader));
  }
  return report;
}

}  // namespace upto::server
