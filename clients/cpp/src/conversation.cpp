#include "clients/cpp/src/conversation.h"

#include <algorithm>
#include <cstdio>
#include <thread>

#include "clients/cpp/src/decoding.h"

namespace upto::client {
namespace {

// So little always fits the buffers, and sending never waits for a server that waits for us.
constexpr std::size_t most_bytes_in_flight = std::size_t{32} << 10;
constexpr std::chrono::milliseconds first_pause{50};
constexpr int most_doublings = 7;

std::string encode_message(std::string_view method, std::string_view params, std::uint64_t id) {
  Members members;
  members.text("jsonrpc", "2.0").count("id", id).text("method", method);
  return members.json("params", params).object();
}

std::string encode_params(const Request& request, const Settings& settings) {
  if (!request.whole_params.empty()) {
    return request.whole_params;
  }
  Members limits;
  limits.count("time_ms", settings.time_ms).count("memory_mb", settings.memory_mb);
  Members params = request.params;
  params.optional("session", request.use == Request::Use::none ? "" : settings.session);
  params.json("limits", limits.object()).flag("progress", settings.on_progress != nullptr);
  return params.object();
}

void report_warnings(Json result, const Settings& settings) {
  for (const std::string& warning : decode_all(result, "warnings", &Json::string)) {
    if (settings.on_warning) {
      settings.on_warning(warning);
    } else {
      std::fprintf(stderr, "upto: warning: %s\n", warning.c_str());
    }
  }
}

}  // namespace

struct Conversation::Slot {
  const Request* request;
  std::string line;
  bool needs_own_session;
  bool may_have_run = false;
  std::string reply;  // once it has a result
  std::optional<Error> error;
};

struct Conversation::Batch {
  const Settings& settings;
  std::uint64_t first_id;
  std::vector<Slot> slots;
  std::size_t next = 0;  // to be sent
  std::size_t bytes_in_flight = 0;
};

void Conversation::exchange(std::span<const Request* const> requests, const Settings& settings,
                            const std::function<void(Json result)>& take) {
  std::unique_lock turn(turn_);
  Batch batch{settings, last_id_ + 1, {}};
  for (const Request* request : requests) {
    const bool names_session = !settings.session.empty() && request->whole_params.empty();
    batch.slots.push_back(
        {request, encode_message(request->method, encode_params(*request, settings), ++last_id_),
         request->use != Request::Use::none && !names_session});
  }
  const auto is_worth_repeating = [](const Slot& slot) {
    return slot.error && (slot.error->kind == ErrorKind::busy ||
                          (slot.error->kind == ErrorKind::connection_lost &&
                           (slot.request->may_repeat || !slot.may_have_run)));
  };
  is_cancelled_ = false;
  attempt(batch);
  for (int retry = 0; retry < options_.retries && !is_cancelled_ &&
                      std::ranges::any_of(batch.slots, is_worth_repeating);
       ++retry) {
    std::this_thread::sleep_for(first_pause * (1 << std::min(retry, most_doublings)));
    for (Slot& slot : batch.slots) {
      if (is_worth_repeating(slot)) {
        slot.error.reset();
      }
    }
    attempt(batch);
  }
  turn.unlock();
  for (const Slot& slot : batch.slots) {
    if (slot.error) {
      throw Error(*slot.error);
    }
    try {
      const JsonDocument document(slot.reply);
      report_warnings(document.root().at("result"), settings);
      take(document.root().at("result"));
    } catch (const upto::Error& error) {
      throw Error(ErrorKind::internal, std::string("a malformed result: ") + error.what());
    }
  }
}

void Conversation::attempt(Batch& batch) {
  const auto fail = [&](const Error& error) {
    disconnect();
    for (Slot& slot : batch.slots) {
      if (slot.reply.empty() && !slot.error) {
        slot.error = error;
      }
    }
  };
  // If the server hung up between two calls, the second is not affected.
  if (remote_ && remote_->is_spent()) {
    disconnect();
  }
  // Going on in an empty session would answer other questions than those that were meant.
  if (has_lost_state_ && std::ranges::any_of(batch.slots, &Slot::needs_own_session)) {
    throw Error(ErrorKind::connection_lost,
                "this client's definitions and assertions ended with its connection to " +
                    address_ + "; connect again, or use a named session");
  }
  try {
    connect();
    batch.next = 0;
    batch.bytes_in_flight = 0;
    for (send_more(batch); batch.bytes_in_flight > 0; send_more(batch)) {
      receive(batch, remote_->receive_line());
    }
  } catch (const Error& error) {
    fail(error);
  } catch (const upto::Error&) {
    fail({ErrorKind::internal, "what answers at " + address_ + " is no upto server"});
  } catch (const Remote::Failure& error) {
    fail({ErrorKind::connection_lost, error.what()});
  } catch (...) {
    disconnect();  // replies are still to come
    throw;
  }
}

void Conversation::connect() {
  if (remote_) {
    return;
  }
  auto remote = std::make_unique<Remote>(address_, options_.timeout_ms);
  if (!options_.token.empty()) {
    remote->send_line(encode_message("auth", Members().text("token", options_.token).object(), 1));
    const std::string reply = remote->receive_line();
    const JsonDocument document(reply);
    if (const std::optional<Json> error = document.root().find("error")) {
      throw decode_error(*error);
    }
  }
  const std::lock_guard lock(sending_);
  remote_ = std::move(remote);
}

void Conversation::disconnect() {
  const std::lock_guard lock(sending_);
  remote_.reset();
  in_flight_.clear();
  has_lost_state_ = has_state_;
}

void Conversation::send_more(Batch& batch) {
  if (batch.bytes_in_flight > most_bytes_in_flight / 2) {
    return;
  }
  const std::lock_guard lock(sending_);
  std::string lines;
  for (; batch.next < batch.slots.size(); ++batch.next) {
    Slot& slot = batch.slots[batch.next];
    if (!slot.reply.empty() || slot.error) {
      continue;
    }
    if (is_cancelled_) {
      slot.error.emplace(ErrorKind::limit, "the request was cancelled before it was sent");
      slot.error->reason = "cancelled";
      continue;
    }
    if (!in_flight_.empty() && batch.bytes_in_flight + slot.line.size() > most_bytes_in_flight) {
      break;
    }
    lines.append(lines.empty() ? "" : "\n").append(slot.line);
    batch.bytes_in_flight += slot.line.size();
    in_flight_.insert(batch.first_id + batch.next);
    slot.may_have_run = true;
    has_state_ |= slot.needs_own_session && slot.request->use == Request::Use::changes;
  }
  if (!lines.empty()) {
    remote_->send_line(std::move(lines));
  }
}

void Conversation::receive(Batch& batch, std::string line) {
  const JsonDocument document(line, {.kept_depth = 3});
  const Json message = document.root();
  if (const std::optional<Json> method = message.find("method")) {
    if (method->is_string("progress") && batch.settings.on_progress) {
      const Json figures = message.at("params");
      batch.settings.on_progress(figures.at("ms").number(), figures.at("work").natural());
    }
    return;
  }
  const std::optional<Json> error = message.find("error");
  const std::lock_guard lock(sending_);
  // The server skips a line that is too long without reading its id, and such a one travels alone.
  const bool is_anonymous = message.at("id").kind() == JsonKind::null;
  if (is_anonymous && in_flight_.size() > 1) {
    throw decode_error(message.at("error"));
  }
  const std::uint64_t id = is_anonymous ? *in_flight_.begin() : message.at("id").natural();
  if (in_flight_.erase(id) == 0) {
    return;
  }
  Slot& slot = batch.slots[id - batch.first_id];
  batch.bytes_in_flight -= slot.line.size();
  if (error) {
    slot.error = decode_error(*error);
  } else {
    slot.reply = std::move(line);
  }
}

void Conversation::cancel() {
  const std::lock_guard lock(sending_);
  is_cancelled_ = true;
  for (const std::uint64_t id : in_flight_) {
    remote_->send_line(encode_message("cancel", Members().count("id", id).object(), 0));
  }
}

}  // namespace upto::client
