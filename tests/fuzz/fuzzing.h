// What fuzz targets share. A target is a file in targets/ that defines `fuzz`. Its comment
// "// Seeds: GLOB..." names the tests whose strings, and the files whose text, it starts from.
#pragma once

#include <functional>
#include <string_view>

#include "protocol/service.h"

namespace upto {

// It may throw Stopped, and any Error but an `internal` one.
void fuzz(std::string_view input);

// Runs `action` within small limits, and lets it end as `fuzz` may.
void attempt(const std::function<void(Budget& budget)>& action);

// Performs a request within small limits. Aborts unless the reply is JSON, and no internal error.
Outcome attempt_request(Session& session, std::string_view method, std::string_view params);

// Aborts, so that libFuzzer keeps the input.
void require(bool condition, std::string_view what);

}  // namespace upto
