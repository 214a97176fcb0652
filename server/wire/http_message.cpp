#include "server/wire/http_message.h"

#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>
#include <charconv>

#include "core/base/error.h"
#include "core/base/utf8.h"

namespace upto::server {
namespace {

namespace http = boost::beast::http;

constexpr std::uint32_t longest_head_bytes = 16U << 10;

// The caller refuses bodies by their size long before this.
constexpr std::uint64_t largest_body_bytes = std::uint64_t{1} << 62;

}  // namespace

struct HttpReader::State {
  http::request_parser<http::string_body> parser;
};

HttpReader::HttpReader() : state_(std::make_unique<State>()) {
  state_->parser.header_limit(longest_head_bytes);
  state_->parser.body_limit(largest_body_bytes);
}

HttpReader::~HttpReader() = default;

std::size_t HttpReader::read(std::string_view bytes) {
  boost::beast::error_code error;
  const std::size_t used =
      state_->parser.put(boost::asio::const_buffer(bytes.data(), bytes.size()), error);
  if (error == http::error::need_more && bytes.size() - used > longest_head_bytes) {
    error = http::error::header_limit;  // the heads of chunks, and trailers
  }
  if (error && error != http::error::need_more) {
    throw Error(ErrorKind::syntax, "malformed HTTP: " + error.message());
  }
  return used;
}

bool HttpReader::has_head() const {
  return state_->parser.is_header_done();
}

bool HttpReader::is_done() const {
  return state_->parser.is_done();
}

std::string_view HttpReader::method() const {
  return state_->parser.get().method_string();
}

std::string_view HttpReader::target() const {
  return state_->parser.get().target();
}

bool HttpReader::keeps_alive() const {
  return state_->parser.keep_alive();
}

bool HttpReader::is_http_1_0() const {
  return state_->parser.get().version() == 10;
}

bool HttpReader::has_header(std::string_view name) const {
  return state_->parser.get().count(name) > 0;
}

std::optional<std::string_view> HttpReader::header(std::string_view name) const {
  const auto& request = state_->parser.get();
  const std::size_t count = request.count(name);
  if (count > 1) {
    throw Error(ErrorKind::syntax, "the header " + std::string(name) + " is given twice");
  }
  return count == 1 ? std::optional<std::string_view>(request[name]) : std::nullopt;
}

std::size_t HttpReader::announced_bytes() const {
  return state_->parser.content_length().value_or(0);
}

std::size_t HttpReader::body_bytes() const {
  return state_->parser.get().body().size();
}

std::string HttpReader::take_body() {
  return std::move(state_->parser.get().body());
}

std::string format_http_head(HttpStatus status, std::string_view headers, std::size_t bytes) {
  const auto code = static_cast<unsigned>(status);
  std::string head = "HTTP/1.1 " + std::to_string(code) + " ";
  head.append(http::obsolete_reason(http::int_to_status(code))).append("\r\n").append(headers);
  if (status != HttpStatus::no_content) {
    head.append("Content-Length: ").append(std::to_string(bytes)).append("\r\n");
  }
  return head + "\r\n";
}

bool equals_ignoring_case(std::string_view left, std::string_view right) {
  return boost::beast::iequals(left, right);
}

std::string decode_path_segment(std::string_view segment) {
  std::string decoded;
  for (std::size_t offset = 0; offset < segment.size(); ++offset) {
    auto byte = static_cast<unsigned char>(segment[offset]);
    if (byte == '%') {
      const std::string_view digits = segment.substr(offset + 1, 2);
      if (std::from_chars(digits.begin(), digits.end(), byte, 16).ptr != digits.begin() + 2) {
        throw Error(ErrorKind::syntax, "expected two hexadecimal digits after % in the URL");
      }
      offset += 2;
    }
    decoded += static_cast<char>(byte);
  }
  decode_utf8(decoded);
  return decoded;
}

}  // namespace upto::server
