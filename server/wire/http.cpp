// HTTP: one request at a time, each judged by its head before its body is read.
#include <charconv>

#include "server/wire/http_message.h"
#include "server/wire/rpc_exchange.h"

namespace upto::server {
namespace {

constexpr std::string_view json_type = "Content-Type: application/json\r\n";
constexpr std::string_view text_type = "Content-Type: text/plain; charset=utf-8\r\n";
constexpr std::string_view metrics_type = "Content-Type: text/plain; version=0.0.4\r\n";
constexpr std::string_view generation_header = "Upto-Generation";
constexpr std::string_view status_line_start = "HTTP/1.1 ";

struct Refusal {
  HttpStatus status;
  Failure failure;
  std::string_view headers;
};

[[noreturn]] void refuse(HttpStatus status, ErrorKind kind, std::string message,
                         std::string_view headers = {}) {
  Failure failure = Failure::of(kind, std::move(message));
  if (failure.code == RpcCode::invalid_params) {
    failure.code = RpcCode::invalid_request;
  }
  throw Refusal{status, std::move(failure), headers};
}

std::string_view trim_spaces(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t")));
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

// The NAME of /sessions/NAME/rpc.
std::optional<std::string> session_in_path(std::string_view path) {
  constexpr std::string_view before = "/sessions/";
  if (!path.starts_with(before)) {
    return std::nullopt;
  }
  path.remove_prefix(before.size());
  const std::size_t slash = path.find('/');
  if (slash == 0 || slash == std::string_view::npos || path.substr(slash) != "/rpc") {
    return std::nullopt;
  }
  return decode_path_segment(path.substr(0, slash));
}

std::uint32_t read_generation(const HttpReader& request) {
  const std::string_view digits = request.header(generation_header).value_or("0");
  std::uint32_t generation = 0;
  const std::from_chars_result read = std::from_chars(digits.begin(), digits.end(), generation);
  if (read.ec != std::errc() || read.ptr != digits.end()) {
    throw Error(ErrorKind::syntax, "expected a number in the header Upto-Generation");
  }
  return generation;
}

bool has_passed_a_proxy(const HttpReader& request) {
  return request.has_header("X-Forwarded-For") || request.has_header("Forwarded") ||
         request.has_header("Via");
}

class Http : public WireForm {
 public:
  explicit Http(Connection& connection) : connection_(connection) {}

  std::size_t held_bytes() const override { return reader_ ? reader_->body_bytes() : 0; }
  bool awaits_rest() const override { return reader_ != nullptr; }

  // A space would spoil the response, but its first bytes are known already.
  std::string_view probe() override {
    return sent_early_ < status_line_start.size() ? status_line_start.substr(sent_early_++, 1) : "";
  }

  Step step() override {
    if (exchange_) {
      return continue_exchange();
    }
    try {
      return read_request();
    } catch (const Refusal& refusal) {
      respond_with(refusal);
    } catch (const Error& error) {
      respond_with(
          {HttpStatus::bad_request, {RpcCode::invalid_request, error.kind(), error.what()}});
    }
    return Step::advanced;
  }

 private:
  enum class Route { rpc, health, metrics };

  Step read_request() {
    InputBuffer& input = connection_.input();
    if (!reader_) {
      input.consume(std::min(input.size(), input.text().find_first_not_of(" \t\r\n")));
      if (input.size() == 0) {
        return Step::needs_input;
      }
      reader_ = std::make_unique<HttpReader>();
      is_head_request_ = false;
    }
    while (!reader_->is_done()) {
      const bool had_head = reader_->has_head();
      const std::size_t used = input.size() > 0 ? reader_->read(input.text()) : 0;
      input.consume(used);
      if (!had_head && reader_->has_head()) {
        judge_head();
      }
      check_size(reader_->body_bytes());
      if (used == 0 && !reader_->is_done()) {
        return Step::needs_input;
      }
    }
    serve();
    return Step::advanced;
  }

  void judge_head() {
    is_head_request_ = reader_->method() == "HEAD";
    const std::string_view path = reader_->target().substr(0, reader_->target().find('?'));
    // A proxy may send several users' requests over one connection.
    connection_.client()->is_authorized = has_token();
    if (path != "/healthz") {
      check_caller();
    }
    session_ = session_in_path(path);
    if (path == "/rpc" || session_) {
      route_ = Route::rpc;
      check_rpc_head();
      connection_.client()->newest_copy = {session_.value_or(""),
                                           session_ ? read_generation(*reader_) : 0};
    } else if (path == "/healthz" || path == "/metrics") {
      route_ = path == "/healthz" ? Route::health : Route::metrics;
      if (reader_->method() != "GET" && !is_head_request_) {
        refuse(HttpStatus::method_not_allowed, ErrorKind::unsupported, "use GET",
               "Allow: GET, HEAD\r\n");
      }
    } else {
      refuse(HttpStatus::not_found, ErrorKind::unsupported,
             "the paths are /rpc, /sessions/NAME/rpc, /healthz and /metrics");
    }
    check_size(reader_->announced_bytes());
    if (!reader_->is_done() && !reader_->is_http_1_0() &&
        equals_ignoring_case(reader_->header("Expect").value_or(""), "100-continue")) {
      connection_.send("HTTP/1.1 100 Continue\r\n\r\n");
    }
  }

  bool has_token() const {
    constexpr std::string_view scheme = "Bearer ";
    const Access& access = connection_.front().access();
    const std::string_view given = reader_->header("Authorization").value_or("");
    return !access.needs_token() || (equals_ignoring_case(given.substr(0, scheme.size()), scheme) &&
                                     access.accepts(trim_spaces(given.substr(scheme.size()))));
  }

  void check_caller() const {
    const std::string_view host = reader_->header("Host").value_or("");
    const std::optional<std::string_view> origin = reader_->header("Origin");
    if (origin && !Access::accepts_origin(*origin, host)) {
      refuse(HttpStatus::forbidden, ErrorKind::unauthorized,
             "requests from web pages, which have an Origin header, are refused");
    }
    if (!connection_.front().access().accepts_host(host)) {
      refuse(HttpStatus::forbidden, ErrorKind::unauthorized,
             "the Host header is not a name of this server; --allow-host adds one");
    }
    if (!connection_.client()->is_authorized) {
      refuse(HttpStatus::unauthorized, ErrorKind::unauthorized,
             "this server needs the header 'Authorization: Bearer TOKEN', with its token",
             "WWW-Authenticate: Bearer\r\n");
    }
  }

  // A page can post forms and plain text to any address, but JSON only with the server's leave.
  void check_rpc_head() const {
    if (reader_->method() != "POST") {
      refuse(HttpStatus::method_not_allowed, ErrorKind::unsupported, "use POST", "Allow: POST\r\n");
    }
    const std::string_view type = reader_->header("Content-Type").value_or("");
    if (!equals_ignoring_case(trim_spaces(type.substr(0, type.find(';'))), "application/json")) {
      refuse(HttpStatus::unsupported_media_type, ErrorKind::unsupported,
             "expected the header 'Content-Type: application/json'");
    }
    if (!equals_ignoring_case(reader_->header("Content-Encoding").value_or("identity"),
                              "identity")) {
      refuse(HttpStatus::unsupported_media_type, ErrorKind::unsupported,
             "a compressed body is not supported");
    }
  }

  void check_size(std::size_t bytes) const {
    if (const std::optional<Failure> failure = connection_.refusal_of(bytes)) {
      throw Refusal{
          failure->kind == ErrorKind::busy ? HttpStatus::unavailable : HttpStatus::too_large,
          *failure};
    }
  }

  void serve() {
    const std::unique_ptr<HttpReader> request = std::move(reader_);
    keeps_alive_ = request->keeps_alive() && !request->is_http_1_0();
    if (route_ == Route::health) {
      return respond(HttpStatus::ok, text_type, "ok\n");
    }
    if (route_ == Route::metrics) {
      return respond(HttpStatus::ok, metrics_type, connection_.front().print_metrics());
    }
    std::string body = request->take_body();
    if (body.starts_with(byte_order_mark)) {
      body.erase(0, byte_order_mark.size());
    }
    // The connection may be shared, and one user's names must not answer another's questions.
    if (has_passed_a_proxy(*request)) {
      connection_.client()->own_session.reset();
    }
    const auto on_reply = [this](std::string reply) { respond_to_rpc(std::move(reply)); };
    is_answered_ = false;
    exchange_ = std::make_shared<RpcExchange>(
        connection_, std::make_shared<Message>(std::move(body), connection_.client()->sent),
        RpcExchange::Settings{.on_reply = on_reply, .session = session_});
  }

  void respond_to_rpc(std::string reply) {
    is_answered_ = true;
    std::string headers;
    const std::uint64_t generation =
        session_ ? connection_.front().sessions().generation_of(*session_, *connection_.client())
                 : 0;
    if (generation != 0) {
      headers.append(generation_header).append(": " + std::to_string(generation) + "\r\n");
    }
    if (reply.empty()) {
      return respond(HttpStatus::no_content, headers, {});
    }
    reply += '\n';
    respond(HttpStatus::ok, headers.append(json_type), std::move(reply));
  }

  Step continue_exchange() {
    if (is_answered_) {
      exchange_.reset();
    } else if (exchange_->is_handed_in()) {
      return Step::waits;
    } else {
      exchange_->hand_in_next();
    }
    return Step::advanced;
  }

  // The body may be unread, so the connection cannot go on.
  void respond_with(const Refusal& refusal) {
    reader_.reset();
    keeps_alive_ = false;
    respond(refusal.status, std::string(json_type).append(refusal.headers),
            format_error("null", refusal.failure) + "\n");
  }

  void respond(HttpStatus status, std::string_view headers, std::string body) {
    const bool closes = !keeps_alive_ || connection_.is_draining();
    const std::string all_headers = std::string(headers) + (closes ? "Connection: close\r\n" : "");
    const std::string head = format_http_head(status, all_headers, body.size());
    connection_.send(head.substr(std::exchange(sent_early_, 0)));
    if (!is_head_request_) {
      connection_.send(std::move(body));
    }
    if (closes) {
      connection_.finish();
    }
  }

  Connection& connection_;
  std::unique_ptr<HttpReader> reader_;     // while a request is read
  std::shared_ptr<RpcExchange> exchange_;  // while it is answered
  Route route_ = Route::rpc;
  std::optional<std::string> session_;
  bool is_head_request_ = false;
  bool keeps_alive_ = false;
  bool is_answered_ = false;
  std::size_t sent_early_ = 0;
};

}  // namespace

std::unique_ptr<WireForm> make_http(Connection& connection) {
  return std::make_unique<Http>(connection);
}

}  // namespace upto::server
