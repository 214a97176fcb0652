#include "server/wire/wire_form.h"

#include "server/wire/connection.h"

namespace upto::server {
namespace {

constexpr char tls_handshake = '\x16';
constexpr std::size_t longest_http_method = 20;
constexpr std::size_t longest_leading_space = 4096;

}  // namespace

// Whatever a browser sends must not be read as lines, as a page may choose some of its bytes.
// It begins with a method in capitals, or with a TLS handshake.
std::unique_ptr<WireForm> recognise_form(Connection& connection) {
  InputBuffer& input = connection.input();
  const bool may_wait = !connection.has_input_ended();
  if (input.text().starts_with(byte_order_mark)) {
    input.consume(byte_order_mark.size());
  }
  if (may_wait && byte_order_mark.starts_with(input.text())) {
    return nullptr;
  }
  const std::size_t start = input.text().find_first_not_of(" \t\r\n");
  if (start == std::string_view::npos) {
    input.consume(input.size() > longest_leading_space ? input.size() : 0);
    return nullptr;
  }
  const std::string_view text = input.text().substr(start, longest_http_method);
  if (text.front() == '(' || text.front() == ';') {
    return make_smt_lib(connection);
  }
  if (text.front() == tls_handshake) {
    connection.finish();
    return nullptr;
  }
  const std::size_t after_word = text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ");
  if (after_word == std::string_view::npos && text.size() < longest_http_method && may_wait) {
    return nullptr;
  }
  if (after_word != std::string_view::npos && text[after_word] == ' ') {
    return make_http(connection);
  }
  return make_json_lines(connection);
}

}  // namespace upto::server
