// Counters for Prometheus. Labels come only from our own tables, never from a client.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string>

#include "protocol/service.h"

namespace upto::server {

struct Gauge {
  std::string_view name;
  std::string_view help;
  std::size_t value;
};

class Metrics {
 public:
  // `method` is null for a request that named none that exists.
  void count_request(const Method* method, const Outcome& outcome, double seconds);
  void count_restart(std::string_view reason) { count(restarts_, reason); }
  void count_postponed() { ++postponed_; }

  // In Prometheus's text format.
  std::string print(std::span<const Gauge> gauges) const;

 private:
  using Counters = std::map<std::string, std::uint64_t, std::less<>>;

  static constexpr std::array latency_bounds = {0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.01,
                                                0.025,  0.1,     0.25,   1.0,   5.0,    30.0};

  static void count(Counters& counters, std::string_view label);
  void print_latency(std::string& text) const;

  Counters requests_;
  Counters errors_;
  Counters verdicts_ = {{"holds", 0}, {"fails", 0}, {"unknown", 0}};
  Counters engines_;
  Counters restarts_ = {{"cancelled", 0}, {"crashed", 0}, {"grown", 0},
                        {"idle", 0},      {"memory", 0},  {"timeout", 0}};
  std::uint64_t postponed_ = 0;
  std::array<std::uint64_t, latency_bounds.size() + 1> latencies_{};
  double total_seconds_ = 0;
};

}  // namespace upto::server
