#include "server/front.h"

#include <z3_version.h>

#include <algorithm>
#include <array>

#include "protocol/json/writer.h"
#include "protocol/version.h"
#include "server/log.h"
#include "server/parameters.h"

namespace upto::server {
namespace {

constexpr std::size_t longest_logged_params = 4096;

std::uint64_t capped(std::uint64_t asked, std::uint64_t most) {
  return asked == 0 ? most : std::min(asked, most);
}

// One string can be written in several ways.
bool is_same_id(Json wanted, std::string_view id) {
  if (wanted.kind() != JsonKind::string || !id.starts_with('"')) {
    return wanted.raw() == id;
  }
  return JsonDocument(id).root().is_string(wanted.string());
}

void stop(Request& request) {
  // Taken out first, as the outcome that it brings about clears it.
  if (const Callback action = std::exchange(request.stop, nullptr)) {
    action();
  }
}

}  // namespace

Front::Front(EventLoop& loop, const Options& options, const Access& access)
    : loop_(loop),
      options_(options),
      access_(access),
      pool_(loop, options, metrics_),
      sessions_(loop, options, pool_, [this](Request& request, Outcome outcome) {
        answer(request, std::move(outcome));
      }) {}

ClientPointer Front::add_client() {
  ++clients_;
  return std::make_shared<Client>(
      Client{.id = ++last_client_,
             .is_authorized = !access_.needs_token(),
             .sent = std::make_shared<Account>(Account{.parent = buffered_}),
             .unread = std::make_shared<Account>(Account{.parent = buffered_})});
}

void Front::remove_client(Client& client) {
  --clients_;
  for (const RequestPointer& request : client.requests) {
    request->on_outcome = nullptr;
    request->on_progress = nullptr;
  }
  stop_requests(client);
}

// The newest first, or stopping one would start the next.
void Front::stop_requests(Client& client) {
  const std::vector<RequestPointer> requests(client.requests.rbegin(), client.requests.rend());
  for (const RequestPointer& request : requests) {
    stop(*request);
  }
}

void Front::submit(const ClientPointer& client, Envelope envelope, MessagePointer storage,
                   OnOutcome on_outcome, OnProgress on_progress) {
  const auto request = std::make_shared<Request>(
      Request{.client = client,
              .method = find_method(envelope.method),
              .id = envelope.id,
              .params = envelope.params,
              .storage = std::move(storage),
              .session = std::move(envelope.session),
              .limits = {capped(envelope.limits.time_ms, options_.most.time_ms),
                         capped(envelope.limits.memory_mb, options_.most.memory_mb)},
              .arrival = Clock::now(),
              .on_outcome = std::move(on_outcome),
              .on_progress = std::move(on_progress)});
  request->position = client->requests.insert(client->requests.end(), request);
  ++unanswered_;
  if (envelope.failure) {
    return answer(*request, failed_outcome(*envelope.failure));
  }
  try {
    admit(*request);
    route(request);
  } catch (const Error& error) {
    answer(*request, failed_outcome(Failure::of(error)));
  }
}

void Front::admit(const Request& request) const {
  const std::string_view method = request.method->name;
  if (method == "auth") {
    return;
  }
  if (!request.client->is_authorized) {
    throw Error(ErrorKind::unauthorized, "this server needs its token first: call 'auth'");
  }
  // A client's only request always gets in, so those who fill the queue are the ones refused.
  if (method != "cancel" && unanswered_ > options_.max_queue &&
      request.client->requests.size() > 1) {
    throw Error(ErrorKind::busy, "the server's queue is full; wait for replies, then try again");
  }
}

void Front::route(const RequestPointer& request) {
  const std::string_view method = request->method->name;
  if (request->method->effect != Method::Effect::server ||
      (method.starts_with("session.") && method != "session.list")) {
    return sessions_.submit(request);
  }
  if (method == "auth") {
    return answer(*request, {authorize(*request)});
  }
  if (method == "cancel") {
    return answer(*request, {cancel(*request)});
  }
  [[maybe_unused]] const Parameters none(*request);
  sessions_.check_room_for_reply(*request->client);
  if (method == "session.list") {
    answer(*request, {sessions_.list()});
  } else if (method == "server.info") {
    answer(*request, {describe()});
  } else {
    answer(*request, {std::string(openrpc_document())});
  }
}

void Front::answer(Request& request, Outcome outcome) {
  const RequestPointer kept = *request.position;
  request.client->requests.erase(request.position);
  request.stop = nullptr;
  --unanswered_;
  const double seconds = std::chrono::duration<double>(Clock::now() - request.arrival).count();
  metrics_.count_request(request.method, outcome, seconds);
  log_request(request, outcome, seconds);
  request.on_progress = nullptr;
  if (const OnOutcome on_outcome = std::exchange(request.on_outcome, nullptr)) {
    on_outcome(std::move(outcome));
  }
}

// An error's message may quote the user's text, so only its kind is logged.
void Front::log_request(const Request& request, const Outcome& outcome, double seconds) const {
  const bool is_fault = outcome.error == ErrorKind::internal;
  const LogLevel level = is_fault                ? LogLevel::error
                         : options_.log_requests ? LogLevel::info
                                                 : LogLevel::debug;
  if (!is_logged(level)) {
    return;
  }
  const std::string_view method = request.method != nullptr ? request.method->name : "invalid";
  const std::string_view result = outcome.error             ? name_of(*outcome.error)
                                  : outcome.verdict.empty() ? std::string_view("done")
                                                            : std::string_view(outcome.verdict);
  const LogField client("client", request.client->id);
  const LogField time("us", static_cast<std::uint64_t>(seconds * 1e6));
  const bool may_hold_token = request.method == nullptr || method == "auth" ||
                              request.params.find("token") != std::string_view::npos;
  if (options_.log_requests && !may_hold_token) {
    const LogField params("params", request.params.substr(0, longest_logged_params));
    log(level, "request", {client, {"method", method}, {"outcome", result}, time, params});
  } else {
    log(level, "request", {client, {"method", method}, {"outcome", result}, time});
  }
}

std::string Front::authorize(const Request& request) const {
  if (!access_.accepts(Parameters(request)->string("token"))) {
    throw Error(ErrorKind::unauthorized, "the token is wrong");
  }
  request.client->is_authorized = true;
  return "{}";
}

std::string Front::cancel(const Request& request) {
  const Parameters parameters(request);
  std::vector<RequestPointer> targets;
  parameters->required("id", [&](Json id) {
    if (id.kind() != JsonKind::string && id.kind() != JsonKind::number) {
      throw Error(ErrorKind::syntax, "expected a request's id: a string or a number");
    }
    for (const RequestPointer& other : request.client->requests) {
      if (other->stop && is_same_id(id, other->id)) {
        targets.push_back(other);
      }
    }
  });
  for (const RequestPointer& target : targets) {
    stop(*target);
  }
  return targets.empty() ? R"({"cancelled":false})" : R"({"cancelled":true})";
}

std::string Front::describe() const {
  const auto uptime = std::chrono::duration_cast<std::chrono::seconds>(Clock::now() - start_);
  JsonWriter writer;
  writer.begin_object().key("name").string("upto").key("version").string(version());
  writer.key("z3").string(Z3_FULL_VERSION);
  writer.key("workers").natural(options_.workers);
  writer.key("durable").boolean(!options_.state_dir.empty());
  writer.key("uptime_s").natural(uptime.count());
  writer.key("limits").begin_object();
  writer.key("time_ms").natural(options_.most.time_ms);
  writer.key("memory_mb").natural(options_.most.memory_mb);
  writer.key("request_mb").natural(options_.max_request_mb);
  writer.key("batch").natural(most_batch_requests);
  writer.key("queue").natural(options_.max_queue);
  writer.key("connections").natural(options_.max_connections);
  writer.key("sessions").natural(options_.max_sessions);
  writer.key("session_mb").natural(options_.max_session_mb);
  writer.key("stored_mb").natural(options_.max_stored_mb);
  writer.key("session_idle_s").natural(options_.session_idle_s);
  return writer.end_object().end_object().take();
}

std::string Front::print_metrics() const {
  const std::size_t running = pool_.running();
  const std::array<Gauge, 9> gauges = {{
      {"upto_queue_depth", "Requests that wait.", unanswered_ - std::min(unanswered_, running)},
      {"upto_workers_busy", "Workers that run a job.", running},
      {"upto_workers", "Worker processes that are up, the spare included.", pool_.alive()},
      {"upto_connections", "Open connections.", clients_},
      {"upto_sessions", "Named sessions.", sessions_.count()},
      {"upto_stored_bytes", "The journals of all sessions.", sessions_.stored_bytes()},
      {"upto_buffered_bytes", "Requests and replies that the front holds.", buffered_->bytes},
      {"upto_front_resident_bytes", "The front's memory.", resident_bytes()},
      {"upto_workers_resident_bytes", "The memory of all workers.", pool_.resident_bytes()},
  }};
  return metrics_.print(gauges);
}

}  // namespace upto::server
