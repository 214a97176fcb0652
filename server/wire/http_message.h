// HTTP/1.1 requests and responses as text. Beast stays behind this header, as it compiles slowly.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace upto::server {

enum class HttpStatus {
  ok = 200,
  no_content = 204,
  bad_request = 400,
  unauthorized = 401,
  forbidden = 403,
  not_found = 404,
  method_not_allowed = 405,
  too_large = 413,
  unsupported_media_type = 415,
  unavailable = 503,
};

// Reads one request, however its bytes are split.
class HttpReader {
 public:
  HttpReader();
  ~HttpReader();

  // Returns how many bytes it has used, and stops after the head. Throws a `syntax` Error.
  std::size_t read(std::string_view bytes);
  bool has_head() const;
  bool is_done() const;

  // These need the head.
  std::string_view method() const;
  std::string_view target() const;
  bool keeps_alive() const;
  bool is_http_1_0() const;
  bool has_header(std::string_view name) const;
  // Throws a `syntax` Error if there are two.
  std::optional<std::string_view> header(std::string_view name) const;
  std::size_t announced_bytes() const;

  std::size_t body_bytes() const;
  std::string take_body();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// All that comes before a body of `bytes`. `headers` are whole lines.
std::string format_http_head(HttpStatus status, std::string_view headers, std::size_t bytes);

bool equals_ignoring_case(std::string_view left, std::string_view right);

// Decodes %XX. Throws a `syntax` Error if that is malformed, or gives no UTF-8.
std::string decode_path_segment(std::string_view segment);

}  // namespace upto::server
