// Logs on stderr, as text or as JSON lines.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>

namespace upto::server {

enum class LogLevel { debug, info, warn, error };

struct LogField {
  LogField(std::string_view name, std::string_view text);
  LogField(std::string_view name, std::uint64_t number);

  std::string_view key;
  std::string json;  // so that no value can forge a line or a field
};

// `level` is the name of a LogLevel, or "off". `format` is "text" or "json".
void start_logging(const std::string& level, const std::string& format);

bool is_logged(LogLevel level);
void log(LogLevel level, std::string_view message, std::initializer_list<LogField> fields = {});

}  // namespace upto::server
