// The two ways in which work ends without a result: bad input, and a spent budget.
#pragma once

#include <cstddef>
#include <exception>
#include <string>
#include <string_view>

namespace upto {

enum class ErrorKind {
  syntax,
  unsupported,
  alphabet_mismatch,
  unknown_name,
  unknown_session,
  limit,
  busy,
  unauthorized,
  internal,
};

std::string_view name_of(ErrorKind kind);

// A place in a user's text. Both count from 1, columns in characters; line 0 means "nowhere".
struct Place {
  std::size_t line = 0;
  std::size_t column = 0;
};

Place place_of(std::string_view utf8, std::size_t byte_offset);

// A request that cannot be answered. The message names the cause; the place is kept apart.
class Error : public std::exception {
 public:
  Error(ErrorKind kind, std::string message, Place place = {});

  const char* what() const noexcept override { return message_.c_str(); }
  ErrorKind kind() const { return kind_; }
  Place place() const { return place_; }

  // The JSON pointer of the input at fault, which each layer prefixes as the error passes.
  const std::string& pointer() const { return pointer_; }
  void prefix_pointer(std::string_view prefix) { pointer_.insert(0, prefix); }

 private:
  ErrorKind kind_;
  std::string message_;
  Place place_;
  std::string pointer_;
};

// Runs `action`, and places any Error that it throws under `pointer`.
template <typename Action>
decltype(auto) under_pointer(std::string_view pointer, Action&& action) {
  try {
    return action();
  } catch (Error& error) {
    error.prefix_pointer(pointer);
    throw;
  }
}

enum class StopReason { timeout, memory, cancelled, solver, crashed };

std::string_view name_of(StopReason reason);

// A sound question that was given up. Its verdict is `unknown`.
class Stopped : public std::exception {
 public:
  explicit Stopped(StopReason reason) : reason_(reason) {}

  const char* what() const noexcept override { return name_of(reason_).data(); }
  StopReason reason() const { return reason_; }

 private:
  StopReason reason_;
};

}  // namespace upto
