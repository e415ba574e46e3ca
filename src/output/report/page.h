#pragma once

#include <array>
#include <string>
#include <string_view>

#include "tps/metrics/metric.h"
#include "tps/output/json_values.h"

namespace tps {

// What the page shows first. The scripts in web/ draw the rest from the data.
struct Heading {
  std::string_view kind;
  std::string title;
  std::string subtitle;
  bool exact = false;
};

// The headline figures of a run or a study.
inline constexpr std::array kHeadlineMetrics{"delivery_ratio", "throughput_bps", "median_delay_s",
                                             "p95_delay_s",    "mean_hops",      "routing_bytes"};

std::string page_of(const Heading& heading, Json data);

Json tile(std::string_view label, const std::string& value, const std::string& note = {});
// Tells the scripts how to format a figure.
std::string_view kind_name(const Metric& metric);

}  // namespace tps
