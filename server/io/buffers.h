// The memory that clients make the front hold, and the count that is kept of it.
#pragma once

#include <deque>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace upto::server {

// Counts bytes, in itself and in its parent.
struct Account {
  std::size_t bytes = 0;
  std::shared_ptr<Account> parent;
};

// Bytes that are on an account for as long as it lives.
class Charge {
 public:
  explicit Charge(std::shared_ptr<Account> account, std::size_t bytes = 0);
  Charge(const Charge&) = delete;
  ~Charge() { set(0); }

  void set(std::size_t bytes);
  std::size_t bytes() const { return bytes_; }

 private:
  std::shared_ptr<Account> account_;
  std::size_t bytes_ = 0;
};

// The text of a client's message, which its requests point into.
class Message {
 public:
  Message(std::string text, std::shared_ptr<Account> account);
  Message(std::unique_ptr<char[]> block, std::string_view text, std::shared_ptr<Account> account);

  std::string_view text() const { return text_; }

 private:
  std::string copy_;
  std::unique_ptr<char[]> block_;
  std::string_view text_;
  Charge charge_;
};

using MessagePointer = std::shared_ptr<const Message>;

class InputBuffer {
 public:
  std::string_view text() const { return {block_.get() + begin_, end_ - begin_}; }
  std::size_t size() const { return end_ - begin_; }

  // Room to read into, and then how much of it was filled.
  std::span<char> room();
  void commit(std::size_t count) { end_ += count; }
  void append(std::string_view bytes);

  void consume(std::size_t count) { begin_ += count; }
  // Consumes a message. A large one is not copied: it takes the buffer's block along.
  MessagePointer take(std::size_t count, std::shared_ptr<Account> account);

  // So that idle connections hold nothing.
  void release_if_empty();

 private:
  void move_to_block(std::size_t capacity);

  std::unique_ptr<char[]> block_;
  std::size_t capacity_ = 0;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
};

class OutputBuffer {
 public:
  std::size_t size() const { return size_; }
  void append(std::string bytes);

  // The next bytes to write, and then how many of them were written.
  std::string_view front() const { return std::string_view(chunks_.front()).substr(written_); }
  void consume(std::size_t count);

 private:
  std::deque<std::string> chunks_;
  std::size_t written_ = 0;  // of the first chunk
  std::size_t size_ = 0;
};

}  // namespace upto::server
