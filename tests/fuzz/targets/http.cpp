// Seeds: tests/e2e/test_server_http.py tests/e2e/test_server_operation.py
#include "server/wire/http_message.h"
#include "tests/fuzz/fuzzing.h"

namespace upto {

void fuzz(std::string_view input) {
  attempt([&](Budget&) { server::decode_path_segment(input); });
  server::HttpReader reader;
  for (std::size_t used = 1; used > 0 && !input.empty() && !reader.is_done();) {
    used = reader.read(input);
    require(used <= input.size(), "more was read than was there");
    input.remove_prefix(used);
    // The server refuses a large body by its head.
    if (reader.has_head() && reader.announced_bytes() > input.size()) {
      return;
    }
  }
  if (reader.is_done()) {
    server::decode_path_segment(reader.target());
    reader.header("Host");
  }
}

}  // namespace upto
