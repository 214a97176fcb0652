#include "server/parameters.h"

#include "protocol/methods/method.h"

namespace upto::server {
namespace {

// From the table that `rpc.discover` is made of, so the two cannot differ.
std::vector<std::string_view> parameter_names(const Method& method) {
  std::vector<std::string_view> names;
  for (const MethodSpec& spec : method_specs()) {
    if (spec.method.name == method.name) {
      for (const Parameter& parameter : spec.parameters) {
        names.push_back(parameter.name);
      }
    }
  }
  return names;
}

}  // namespace

Parameters::Parameters(const Request& request)
    : document_(request.params, {.kept_depth = 1}),
      fields_(document_.root(), parameter_names(*request.method), common_parameters()) {}

}  // namespace upto::server
