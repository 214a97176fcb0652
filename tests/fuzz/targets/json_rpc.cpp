// Seeds: tests/unit/protocol/*.cpp tests/e2e/test_server_wire.py docs/*.md
#include "protocol/json_rpc.h"

#include "protocol/json/reader.h"
#include "tests/fuzz/fuzzing.h"

namespace upto {

void fuzz(std::string_view input) {
  Session session;
  for (const Envelope& envelope : scan_message(input).requests) {
    const Outcome outcome = envelope.failure
                                ? failed_outcome(*envelope.failure)
                                : attempt_request(session, envelope.method, envelope.params);
    const std::string reply = format_reply(envelope.id.empty() ? "null" : envelope.id, outcome);
    require(reply.find('\n') == std::string::npos, "a reply has two lines");
    try {
      const JsonDocument document(reply);
    } catch (const Error&) {
      require(false, "a reply is no JSON: " + reply);
    }
  }
  // Tests hold more parameters and languages than whole requests.
  if (input.starts_with('{')) {
    attempt_request(session, "check.equal", input);
    attempt_request(session, "check.empty", R"({"language":)" + std::string(input) + "}");
  }
}

}  // namespace upto
