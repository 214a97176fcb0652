#include "server/wire/connection.h"

#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include "server/log.h"

namespace upto::server {
namespace {

using Step = WireForm::Step;

constexpr std::size_t most_requests_in_flight = 4096;
constexpr std::size_t most_unwritten_bytes = 16 * megabyte;
// What any connection may hold, even without a token or when the server is short of room.
constexpr std::size_t small_bytes = std::size_t{64} << 10;

// After this much, other connections get their turn.
constexpr int steps_per_turn = 128;
constexpr std::size_t bytes_per_turn = megabyte;

constexpr std::chrono::milliseconds probe_interval{200};
constexpr std::chrono::seconds longest_linger{2};

}  // namespace

Connection::Connection(Front& front, Descriptor socket, OnClose on_close)
    : front_(front),
      on_close_(std::move(on_close)),
      client_(front.add_client()),
      socket_(
          std::in_place, front.loop(), std::move(socket), [this] { on_readable(); },
          [this] { service(); }),
      timer_(front.loop(), [this] { on_timer(); }),
      input_charge_(front.buffered()),
      output_charge_(client_->unread) {}

void Connection::close() {
  if (socket_) {
    const std::shared_ptr<Connection> kept = shared_from_this();
    socket_.reset();
    front_.remove_client(*client_);
    on_close_(*this);
  }
}

void Connection::drain() {
  is_draining_ = true;
  int arrived = 0;
  ioctl(socket_->descriptor(), FIONREAD, &arrived);
  for (const std::size_t goal = input_.size() + arrived; socket_ && input_.size() < goal;) {
    const std::size_t before = input_.size();
    read_once();
    if (input_.size() == before) {
      break;
    }
  }
  if (input_state_ == Input::open) {
    input_state_ = Input::cut;
  }
  service();
}

std::optional<Failure> Connection::refusal_of(std::size_t bytes) const {
  const std::size_t most_mb = front_.options().max_request_mb;
  if (bytes <= small_bytes) {
    return std::nullopt;
  }
  if (!client_->is_authorized) {
    return Failure::of(ErrorKind::unauthorized, "this server needs its token first");
  }
  if (bytes > most_mb * megabyte) {
    return Failure::of(ErrorKind::limit,
                       "a request has at most " + std::to_string(most_mb) + " MB");
  }
  if (front_.is_short_of_room()) {
    return Failure::of(ErrorKind::busy, "the server has no room for a large request now");
  }
  return std::nullopt;
}

void Connection::send(std::string bytes) {
  if (output_.size() == 0) {
    last_written_ = Clock::now();
  }
  output_.append(std::move(bytes));
  output_charge_.set(output_.size());
  wake();
}

// Outcomes arrive deep inside the pool, and several replies can then share one write.
void Connection::wake() {
  if (!std::exchange(is_awake_, true)) {
    front_.loop().post([weak = weak_from_this()] {
      if (const std::shared_ptr<Connection> connection = weak.lock()) {
        connection->is_awake_ = false;
        connection->service();
      }
    });
  }
}

void Connection::finish() {
  is_finishing_ = true;
  wake();
}

void Connection::on_readable() {
  const std::shared_ptr<Connection> kept = shared_from_this();
  if (input_state_ == Input::open) {
    read_once();
  }
  service();
}

void Connection::read_once() {
  const std::span<char> room = input_.room();
  const ssize_t count =
      recv(socket_->descriptor(), room.data(), std::min(room.size(), bytes_per_turn), 0);
  if (count > 0) {
    input_.commit(count);
  } else if (count == 0) {
    input_state_ = Input::ended;
  } else if (!would_block()) {
    close();
  }
}

bool Connection::has_room() const {
  const bool is_short = front_.is_short_of_room();
  const std::size_t most_sent = front_.options().max_request_mb * megabyte;
  return output_.size() < (is_short ? small_bytes : most_unwritten_bytes) &&
         (client_->requests.empty() ||
          (client_->requests.size() < most_requests_in_flight &&
           client_->sent->bytes < (is_short ? small_bytes : most_sent)));
}

Step Connection::step() {
  if (is_finishing_) {
    input_.consume(input_.size());
    return Step::needs_input;
  }
  if (!has_room()) {
    return Step::waits;
  }
  if (!form_) {
    form_ = recognise_form(*this);
  }
  return form_ ? form_->step() : Step::needs_input;
}

void Connection::service() {
  if (!socket_) {
    return;
  }
  const std::shared_ptr<Connection> kept = shared_from_this();
  flush();
  Step last_step = Step::advanced;
  try {
    for (int count = 0; socket_ && count < steps_per_turn && last_step == Step::advanced; ++count) {
      last_step = step();
      if (last_step != Step::needs_input) {
        receiving_since_.reset();
      }
    }
  } catch (const std::exception& error) {
    log(LogLevel::error, "dropping a connection",
        {{"client", client_->id}, {"cause", error.what()}});
    close();
  }
  if (socket_) {
    settle(last_step);
  }
}

void Connection::flush() {
  while (output_.size() > 0) {
    const std::string_view bytes = output_.front();
    const ssize_t count = ::send(socket_->descriptor(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (count < 0) {
      return would_block() ? socket_->await_writable() : close();
    }
    output_.consume(count);
    output_charge_.set(output_.size());
    last_written_ = Clock::now();
  }
}

// Decides what to wait for next.
void Connection::settle(Step last_step) {
  input_.release_if_empty();
  input_charge_.set(input_.size() + (form_ ? form_->held_bytes() : 0));
  const bool needs_input = last_step == Step::needs_input;
  const bool is_answered = needs_input && client_->requests.empty() && output_.size() == 0;
  if (is_answered && input_state_ != Input::open) {
    return close();
  }
  if (is_answered && is_finishing_) {
    linger();
  }
  if (last_step == Step::advanced) {
    wake();
  }
  if (needs_input && !receiving_since_ &&
      (input_charge_.bytes() > small_bytes || (form_ && form_->awaits_rest()))) {
    receiving_since_ = Clock::now();
  }
  // Reading a little ahead is how a reset gets noticed.
  is_paused_ = input_state_ != Input::open || (!needs_input && input_.size() >= small_bytes);
  if (is_paused_) {
    timer_.expire_within(probe_interval);
  } else {
    socket_->await_readable();
  }
  if (const std::optional<Clock::time_point> end = deadline()) {
    timer_.expire_within(std::min<Clock::duration>(*end - Clock::now(), longest_linger));
  }
}

// Closing with input unread would reset the connection, and the client could lose the last reply.
void Connection::linger() {
  if (!lingering_since_) {
    lingering_since_ = Clock::now();
    shutdown(socket_->descriptor(), SHUT_WR);
  }
}

std::optional<Clock::time_point> Connection::deadline() const {
  const std::chrono::seconds stall(front_.options().stall_s);
  if (lingering_since_) {
    return *lingering_since_ + longest_linger;
  }
  if (!client_->is_authorized) {
    return opened_ + stall;
  }
  if (output_.size() > 0) {
    return last_written_ + stall;
  }
  if (receiving_since_) {
    return *receiving_since_ + stall;
  }
  return std::nullopt;
}

void Connection::on_timer() {
  if (!socket_) {
    return;
  }
  if (const std::optional<Clock::time_point> end = deadline(); end && Clock::now() >= *end) {
    log(LogLevel::debug, "closing a stalled connection", {{"client", client_->id}});
    return close();
  }
  pollfd status{.fd = socket_->descriptor(), .events = POLLRDHUP};
  if (is_paused_ && poll(&status, 1, 0) > 0) {
    if ((status.revents & (POLLERR | POLLHUP)) != 0) {
      return close();
    }
    // The client has closed its sending side. Only a write tells whether that is all.
    if (form_ && output_.size() == 0 && !client_->requests.empty()) {
      send(std::string(form_->probe()));
    }
  }
  service();
}

}  // namespace upto::server
