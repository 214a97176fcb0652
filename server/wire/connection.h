// One client's socket: its buffers, the pace at which it is read, and its end.
//
// A client that sends faster than it is answered, or reads slower, is simply not read for a while.
#pragma once

#include <optional>

#include "server/front.h"
#include "server/wire/wire_form.h"

namespace upto::server {

class Connection : public std::enable_shared_from_this<Connection> {
 public:
  using OnClose = std::function<void(const Connection& closed)>;

  Connection(Front& front, Descriptor socket, OnClose on_close);

  void start() { on_readable(); }
  // Answers what has arrived, and then closes.
  void drain();
  void stop_requests() { Front::stop_requests(*client_); }
  void close();

  // The rest is for the wire forms.
  Front& front() { return front_; }
  const ClientPointer& client() const { return client_; }
  InputBuffer& input() { return input_; }
  bool has_input_ended() const { return input_state_ == Input::ended; }
  bool is_draining() const { return is_draining_; }

  // Why a message that has grown to `bytes` cannot be taken, if so.
  std::optional<Failure> refusal_of(std::size_t bytes) const;

  void send(std::string bytes);
  // Has the form step again, soon.
  void wake();
  // Takes no more requests, and closes once the output is written.
  void finish();

 private:
  enum class Input {
    open,
    ended,  // by the client
    cut,    // by a drain
  };

  void on_readable();
  void read_once();
  void service();
  WireForm::Step step();
  bool has_room() const;
  void flush();
  void settle(WireForm::Step last_step);
  void linger();
  void on_timer();
  std::optional<Clock::time_point> deadline() const;

  Front& front_;
  OnClose on_close_;
  ClientPointer client_;
  std::optional<Watch> socket_;  // empty once closed
  Timer timer_;
  std::unique_ptr<WireForm> form_;

  InputBuffer input_;
  OutputBuffer output_;
  Charge input_charge_;
  Charge output_charge_;

  Input input_state_ = Input::open;
  bool is_awake_ = false;
  bool is_paused_ = false;
  bool is_draining_ = false;
  bool is_finishing_ = false;
  Clock::time_point opened_ = Clock::now();
  Clock::time_point last_written_ = opened_;
  std::optional<Clock::time_point> receiving_since_;
  std::optional<Clock::time_point> lingering_since_;
};

}  // namespace upto::server
