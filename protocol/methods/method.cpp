#include "protocol/methods/method.h"

namespace upto {

void write_stats(JsonWriter& writer, const Stats& stats) {
  writer.key("stats").begin_object();
  if (!stats.engine.empty()) {
    writer.key("engine").string(stats.engine);
  }
  writer.key("ms").decimal(stats.ms);
  writer.key("explored").natural(stats.explored).key("solver_calls").natural(stats.solver_calls);
  for (const auto& [name, total] : stats.counters) {
    writer.key(name).natural(total);
  }
  writer.end_object();
}

void write_warnings(JsonWriter& writer, const std::vector<std::string>& warnings) {
  if (!warnings.empty()) {
    writer.key("warnings").strings(warnings);
  }
}

}  // namespace upto
