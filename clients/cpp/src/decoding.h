// From the protocol's results to the library's. Members that a newer server adds are passed over.
#pragma once

#include <functional>

#include "protocol/json/reader.h"
#include "upto/results.h"

namespace upto::client {

Error decode_error(Json json);
Value decode_value(Json json);
Verdict decode_verdict(Json json);
Reduction decode_reduction(Json json);
Finding decode_finding(Json json);
SmtOutput decode_smt_output(Json json);
SessionInfo decode_session(Json json);
ServerInfo decode_server_info(Json json);

// The items of the list under `key`, or none if it is absent.
template <typename Decode>
auto decode_all(Json object, std::string_view key, Decode&& decode) {
  std::vector<std::invoke_result_t<Decode, Json>> results;
  if (const std::optional<Json> list = object.find(key)) {
    for (const Json item : list->items()) {
      results.push_back(std::invoke(decode, item));
    }
  }
  return results;
}

}  // namespace upto::client
