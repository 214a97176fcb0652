// What a method is made of. A new one is a file in this folder, and a line in table.cpp.
#pragma once

#include <vector>

#include "core/base/stats.h"
#include "protocol/json/fields.h"
#include "protocol/json/writer.h"
#include "protocol/service.h"

namespace upto {

// One request, as its handler sees it. Its parameters have only names that the method lists.
struct Call {
  Session& session;
  const Fields& params;
  Budget& budget;
  bool replaying;  // the change was checked when it was first made
  const Host& host;
};

struct Parameter {
  enum class Need { optional, required };

  std::string_view name;
  std::string_view schema;  // its name in openrpc.cpp
  std::string_view description;
  Need need = Need::optional;
};

// Both the checking of requests and the OpenRPC document are made from these.
struct MethodSpec {
  Method method;
  std::string_view summary;
  std::vector<Parameter> parameters;  // but for the common ones
  std::string_view result_schema;
  // Changes the session last, when nothing can fail any more. Null for the server's own methods.
  Outcome (*handle)(const Call& call) = nullptr;
};

std::span<const MethodSpec> method_specs();

// Members that several results have. Each writes its own key.
void write_stats(JsonWriter& writer, const Stats& stats);
void write_warnings(JsonWriter& writer, const std::vector<std::string>& warnings);

}  // namespace upto
