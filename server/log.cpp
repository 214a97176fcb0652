#include "server/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <array>

#include "protocol/json/writer.h"

namespace upto::server {
namespace {

bool logs_are_json = false;

spdlog::logger& logger() {
  static spdlog::logger instance("upto", std::make_shared<spdlog::sinks::stderr_sink_mt>());
  return instance;
}

spdlog::level::level_enum spdlog_level(LogLevel level) {
  constexpr std::array levels = {spdlog::level::debug, spdlog::level::info, spdlog::level::warn,
                                 spdlog::level::err};
  return levels.at(static_cast<std::size_t>(level));
}

}  // namespace

LogField::LogField(std::string_view name, std::string_view text)
    : key(name), json(json_string(text)) {}

LogField::LogField(std::string_view name, std::uint64_t number)
    : key(name), json(std::to_string(number)) {}

void start_logging(const std::string& level, const std::string& format) {
  logs_are_json = format == "json";
  logger().set_level(spdlog::level::from_str(level));
  logger().set_pattern(logs_are_json ? R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l",%v})"
                                     : "%Y-%m-%dT%H:%M:%S.%eZ %l %v",
                       spdlog::pattern_time_type::utc);
}

bool is_logged(LogLevel level) {
  return logger().should_log(spdlog_level(level));
}

void log(LogLevel level, std::string_view message, std::initializer_list<LogField> fields) {
  std::string line = logs_are_json ? "\"message\":" + json_string(message) : std::string(message);
  for (const LogField& field : fields) {
    line += logs_are_json ? "," + json_string(field.key) + ":" : " " + std::string(field.key) + "=";
    line += field.json;
  }
  logger().log(spdlog_level(level), spdlog::string_view_t(line));
}

}  // namespace upto::server
