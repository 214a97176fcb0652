#include "server/wire/rpc_exchange.h"

namespace upto::server {

RpcExchange::RpcExchange(Connection& connection, MessagePointer message, Settings settings)
    : connection_(connection),
      message_(std::move(message)),
      settings_(std::move(settings)),
      scanned_(scan_message(message_->text())),
      replies_(scanned_.requests.size()),
      charge_(connection.client()->unread) {}

void RpcExchange::bind_to_session(Envelope& envelope) const {
  if (!envelope.failure && envelope.session && envelope.session != settings_.session) {
    envelope.failure = Failure::of(ErrorKind::syntax, "the URL names another session");
    envelope.failure->pointer = "/session";
  }
  envelope.session = settings_.session;
}

void RpcExchange::hand_in_next() {
  const std::size_t index = handed_in_++;
  Envelope& envelope = scanned_.requests[index];
  if (settings_.session) {
    bind_to_session(envelope);
  }
  OnProgress on_progress;
  if (settings_.sends_progress && envelope.progress && !envelope.is_notification()) {
    on_progress = [&connection = connection_, id = envelope.id](double ms, std::uint64_t work,
                                                                std::optional<unsigned> percent) {
      connection.send(format_progress(id, ms, work, percent) + "\n");
    };
  }
  connection_.front().submit(
      connection_.client(), envelope, message_,
      [self = shared_from_this(), index](const Outcome& outcome) { self->collect(index, outcome); },
      std::move(on_progress));
}

void RpcExchange::collect(std::size_t index, const Outcome& outcome) {
  const Envelope& envelope = scanned_.requests[index];
  if (!envelope.is_notification()) {
    replies_[index] = format_reply(envelope.id, outcome);
    charge_.set(charge_.bytes() + replies_[index].size());
  }
  if (++answered_ == replies_.size()) {
    charge_.set(0);
    settings_.on_reply(scanned_.is_batch ? join_replies() : std::move(replies_.front()));
  }
  connection_.wake();
}

std::string RpcExchange::join_replies() {
  std::string joined;
  for (const std::string& reply : std::exchange(replies_, {})) {
    if (!reply.empty()) {
      joined += joined.empty() ? '[' : ',';
      joined += reply;
    }
  }
  if (!joined.empty()) {
    joined += ']';
  }
  return joined;
}

}  // namespace upto::server
