#include "tests/fuzz/fuzzing.h"

#include <cstdlib>
#include <iostream>

#include "protocol/json/reader.h"

namespace upto {
namespace {

constexpr Limits small_limits{.time_ms = 50, .memory_mb = 256};

bool is_json(std::string_view text) {
  try {
    const JsonDocument document(text);
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

void require(bool condition, std::string_view what) {
  if (!condition) {
    std::cerr << "fault: " << what << '\n';
    std::abort();
  }
}

void attempt(const std::function<void(Budget& budget)>& action) {
  try {
    Budget budget(small_limits);
    action(budget);
  } catch (const Error& error) {
    require(error.kind() != ErrorKind::internal, error.what());
  } catch (const Stopped&) {
    // A limit is no fault.
  }
}

Outcome attempt_request(Session& session, std::string_view method, std::string_view params) {
  Budget budget(small_limits);
  Outcome outcome = perform(session, method, params, budget);
  require(outcome.error != ErrorKind::internal && is_json(outcome.json), outcome.json);
  return outcome;
}

}  // namespace upto

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  upto::attempt([&](upto::Budget&) { upto::fuzz({reinterpret_cast<const char*>(data), size}); });
  return 0;
}
