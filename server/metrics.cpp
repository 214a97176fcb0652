#include "server/metrics.h"

#include <algorithm>
#include <charconv>

#include "protocol/json/writer.h"

namespace upto::server {
namespace {

void print_heading(std::string& text, std::string_view name, std::string_view type,
                   std::string_view help) {
  text.append("# HELP ").append(name).append(" ").append(help).append("\n");
  text.append("# TYPE ").append(name).append(" ").append(type).append("\n");
}

void print_sample(std::string& text, std::string_view series, std::string_view value) {
  text.append(series).append(" ").append(value).append("\n");
}

std::string labelled(std::string_view name, std::string_view label, std::string_view value) {
  return std::string(name).append("{").append(label).append("=") + json_string(value) + "}";
}

std::string shortest_decimal(double number) {
  std::array<char, 64> digits{};
  return {digits.data(),
          std::to_chars(digits.begin(), digits.end(), number, std::chars_format::fixed).ptr};
}

}  // namespace

void Metrics::count(Counters& counters, std::string_view label) {
  const auto found = counters.find(label);
  if (found == counters.end()) {
    counters.emplace(label, 1);
  } else {
    ++found->second;
  }
}

void Metrics::count_request(const Method* method, const Outcome& outcome, double seconds) {
  count(requests_, method != nullptr ? method->name : "invalid");
  if (outcome.error) {
    count(errors_, name_of(*outcome.error));
  }
  if (!outcome.verdict.empty()) {
    count(verdicts_, outcome.verdict);
  }
  if (!outcome.engine.empty()) {
    count(engines_, outcome.engine);
  }
  ++latencies_.at(std::ranges::lower_bound(latency_bounds, seconds) - latency_bounds.begin());
  total_seconds_ += seconds;
}

void Metrics::print_latency(std::string& text) const {
  const std::string name = "upto_request_duration_seconds";
  print_heading(text, name, "histogram", "From a request's arrival to its reply.");
  std::uint64_t total = 0;
  for (std::size_t index = 0; index < latencies_.size(); ++index) {
    total += latencies_[index];
    const std::string bound =
        index < latency_bounds.size() ? shortest_decimal(latency_bounds[index]) : "+Inf";
    print_sample(text, labelled(name + "_bucket", "le", bound), std::to_string(total));
  }
  print_sample(text, name + "_sum", shortest_decimal(total_seconds_));
  print_sample(text, name + "_count", std::to_string(total));
}

std::string Metrics::print(std::span<const Gauge> gauges) const {
  std::string text;
  const auto print_counters = [&](std::string_view name, std::string_view label,
                                  const Counters& counters, std::string_view help) {
    print_heading(text, name, "counter", help);
    for (const auto& [value, total] : counters) {
      print_sample(text, labelled(name, label, value), std::to_string(total));
    }
  };
  print_counters("upto_requests_total", "method", requests_, "Requests answered.");
  print_counters("upto_errors_total", "kind", errors_, "Requests answered with an error.");
  print_counters("upto_verdicts_total", "verdict", verdicts_, "Verdicts given.");
  print_counters("upto_engine_answers_total", "engine", engines_, "Answers of each engine.");
  print_counters("upto_worker_restarts_total", "reason", restarts_, "Workers replaced.");
  print_heading(text, "upto_postponed_total", "counter", "Jobs that gave way to another client.");
  print_sample(text, "upto_postponed_total", std::to_string(postponed_));
  print_latency(text);
  for (const Gauge& gauge : gauges) {
    print_heading(text, gauge.name, "gauge", gauge.help);
    print_sample(text, gauge.name, std::to_string(gauge.value));
  }
  return text;
}

}  // namespace upto::server
