#include "protocol/json_rpc.h"

#include "protocol/json/fields.h"
#include "protocol/json/writer.h"
#include "protocol/service.h"

namespace upto {
namespace {

// Far beyond any use, and small enough for clocks and sizes to be computed without overflow.
constexpr std::uint64_t largest_limit = std::uint64_t{1} << 36;

// An envelope and the top level of its parameters, generously.
constexpr std::size_t most_nodes_of_a_request = 40;
constexpr std::size_t longest_spelt_pointer = 200;

RpcCode code_of(ErrorKind kind) {
  switch (kind) {
    case ErrorKind::internal:
      return RpcCode::internal_error;
    case ErrorKind::limit:
    case ErrorKind::busy:
    case ErrorKind::unauthorized:
      return RpcCode::server_error;
    default:
      return RpcCode::invalid_params;
  }
}

Failure failure_with(RpcCode code, const Error& error) {
  Failure failure = Failure::of(error);
  failure.code = code;
  return failure;
}

RpcMessage rejected(Failure failure) {
  RpcMessage message;
  message.requests.push_back({.id = "null", .failure = std::move(failure)});
  return message;
}

std::uint64_t decode_limit(Json json) {
  const std::uint64_t limit = json.natural();
  if (limit == 0) {
    throw Error(ErrorKind::syntax, "a limit must be at least 1; leave it out to get the server's");
  }
  return std::min(limit, largest_limit);
}

Limits decode_limits(Json skipped) {
  const JsonDocument document(skipped.raw(),
                              {.kept_depth = 1, .most_nodes = most_nodes_of_a_request});
  const Fields fields(document.root(), {"time_ms", "memory_mb"});
  return {fields.optional("time_ms", decode_limit), fields.optional("memory_mb", decode_limit)};
}

bool is_empty_list(Json json) {
  return json.kind() == JsonKind::array && json.items().begin() == json.items().end();
}

void read_common_parameters(Json params, Envelope& envelope) {
  if (params.kind() == JsonKind::null || is_empty_list(params)) {
    return;  // how some libraries say "none"
  }
  if (params.kind() != JsonKind::object) {
    throw Error(ErrorKind::syntax, "parameters are named: expected an object as 'params'");
  }
  envelope.params = params.raw();
  for (const Json member : params.members()) {
    const Json key = member.key();
    if (member.kind() == JsonKind::null) {
      continue;
    }
    if (key.is_string("session")) {
      envelope.session = under_step("session", [&] { return member.string(); });
    } else if (key.is_string("limits")) {
      envelope.limits = under_step("limits", [&] { return decode_limits(member); });
    } else if (key.is_string("progress")) {
      envelope.progress = under_step("progress", [&] { return member.boolean(); });
    }
  }
}

void read_id_and_method(Json request, Envelope& envelope) {
  if (request.kind() != JsonKind::object) {
    throw Error(ErrorKind::syntax, "expected a request: an object with 'jsonrpc' and 'method'");
  }
  if (const std::optional<Json> id = request.find("id")) {
    const JsonKind kind = id->kind();
    if (kind != JsonKind::string && kind != JsonKind::number && kind != JsonKind::null) {
      throw Error(ErrorKind::syntax, "expected a string or a number as 'id'");
    }
    envelope.id = id->raw();
  }
  const Fields fields(request, {"jsonrpc", "id", "method", "params"});
  const std::optional<Json> version = fields.find("jsonrpc");
  if (!version || !version->is_string("2.0")) {
    throw Error(ErrorKind::syntax, R"(expected "jsonrpc": "2.0" in the request)");
  }
  const std::optional<Json> method = fields.find("method");
  if (!method || method->kind() != JsonKind::string) {
    throw Error(ErrorKind::syntax, "expected a string as the request's 'method'");
  }
  envelope.method = method->string();
}

Envelope read_envelope(Json request) {
  Envelope envelope;
  try {
    read_id_and_method(request, envelope);
  } catch (const Error& error) {
    envelope.id = envelope.id.empty() ? "null" : envelope.id;
    envelope.failure = failure_with(RpcCode::invalid_request, error);
    envelope.failure->pointer.clear();  // pointers lead into the parameters only
    return envelope;
  }
  if (find_method(envelope.method) == nullptr) {
    envelope.failure = unknown_method(envelope.method);
  } else if (const std::optional<Json> params = request.find("params")) {
    try {
      read_common_parameters(*params, envelope);
    } catch (const Error& error) {
      envelope.failure = Failure::of(error);
    }
  }
  return envelope;
}

RpcMessage read_batch(Json batch) {
  std::size_t count = 0;
  for ([[maybe_unused]] const Json request : batch.items()) {
    ++count;
  }
  if (count == 0) {
    return rejected({RpcCode::invalid_request, ErrorKind::syntax, "the batch is empty"});
  }
  if (count > most_batch_requests) {
    return rejected({RpcCode::invalid_request, ErrorKind::limit,
                     "a batch holds at most " + std::to_string(most_batch_requests) + " requests"});
  }
  RpcMessage message{.is_batch = true};
  message.requests.reserve(count);
  for (const Json request : batch.items()) {
    message.requests.push_back(read_envelope(request));
  }
  return message;
}

std::string message_with_place(const Failure& failure) {
  std::string where = failure.pointer;
  if (where.size() > longest_spelt_pointer) {
    where = "..." + where.substr(where.size() - longest_spelt_pointer);
  }
  if (failure.place.line != 0) {
    where += where.empty() ? "line " : ", line ";
    where += std::to_string(failure.place.line);
    where += ", column " + std::to_string(failure.place.column);
  }
  return where.empty() ? failure.message : where + ": " + failure.message;
}

}  // namespace

Failure Failure::of(const Error& error) {
  return {code_of(error.kind()), error.kind(), error.what(), error.pointer(), error.place()};
}

Failure Failure::of(ErrorKind kind, std::string message) {
  return {code_of(kind), kind, std::move(message)};
}

Failure unknown_method(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Method& method : methods()) {
    names.push_back(method.name);
  }
  return {RpcCode::method_not_found, ErrorKind::unsupported,
          describe_unknown("method", name, names)};
}

RpcMessage scan_message(std::string_view text) {
  const std::size_t start = text.find_first_not_of(" \t\r\n");
  const bool is_batch = start != std::string_view::npos && text[start] == '[';
  try {
    const JsonDocument document(
        text, {.kept_depth = is_batch ? 3U : 2U,
               .most_nodes = most_nodes_of_a_request * (most_batch_requests + 1)});
    if (is_batch) {
      return read_batch(document.root());
    }
    RpcMessage message;
    message.requests.push_back(read_envelope(document.root()));
    return message;
  } catch (const Error& error) {
    return rejected(failure_with(RpcCode::parse_error, error));
  }
}

std::string format_failure(const Failure& failure) {
  JsonWriter writer;
  writer.begin_object().key("code").raw(std::to_string(static_cast<int>(failure.code)));
  writer.key("message").string(message_with_place(failure));
  writer.key("data").begin_object().key("kind").string(name_of(failure.kind));
  if (!failure.pointer.empty()) {
    writer.key("pointer").string(failure.pointer);
  }
  if (failure.place.line != 0) {
    writer.key("line").natural(failure.place.line).key("column").natural(failure.place.column);
  }
  if (!failure.pointer.empty() || failure.place.line != 0) {
    writer.key("cause").string(failure.message);
  }
  if (failure.reason) {
    writer.key("reason").string(name_of(*failure.reason));
  }
  return writer.end_object().end_object().take();
}

std::string format_reply_with(std::string_view id, std::string_view member, std::string_view json) {
  constexpr std::string_view opening = R"({"jsonrpc":"2.0","id":)";
  std::string reply;
  reply.reserve(opening.size() + id.size() + member.size() + json.size() + 8);
  reply.append(opening).append(id).append(",\"").append(member).append("\":").append(json);
  reply += '}';
  return reply;
}

std::string format_result(std::string_view id, std::string_view result) {
  return format_reply_with(id, "result", result);
}

std::string format_error(std::string_view id, const Failure& failure) {
  return format_reply_with(id, "error", format_failure(failure));
}

std::string format_progress(std::string_view id, double ms, std::uint64_t work,
                            std::optional<unsigned> percent) {
  JsonWriter writer;
  writer.begin_object().key("jsonrpc").string("2.0").key("method").string("progress");
  writer.key("params").begin_object().key("id").raw(id).key("ms").decimal(ms);
  if (percent) {
    writer.key("percent").natural(*percent);
  }
  return writer.key("work").natural(work).end_object().end_object().take();
}

}  // namespace upto
