#include "tps/metrics/metric.h"

#include <algorithm>
#include <functional>

namespace tps {
namespace {

using Figure = std::optional<double>;

Figure per(double amount, std::uint64_t count) {
  return count == 0 ? Figure() : amount / static_cast<double>(count);
}

template <auto Member>
Figure counted(const Tally& tally, Time /*duration*/) {
  return static_cast<double>(std::invoke(Member, tally));
}

Figure delivery_ratio(const Tally& tally, Time /*duration*/) {
  return per(static_cast<double>(tally.delivered), tally.sent);
}

Figure loss_ratio(const Tally& tally, Time duration) {
  const Figure delivered = delivery_ratio(tally, duration);
  return delivered ? 1 - *delivered : Figure();
}

Figure throughput(const Tally& tally, Time duration) {
  return 8 * static_cast<double>(tally.delivered_bytes) / to_seconds(duration);
}

Figure mean_delay(const Tally& tally, Time /*duration*/) {
  return per(static_cast<double>(tally.delay_whole_seconds) +
                 static_cast<double>(tally.delay_nanoseconds) / 1e9,
             tally.delivered);
}

template <int Percent>
Figure delay_percentile(const Tally& tally, Time /*duration*/) {
  const std::optional<Time> delay = tally.delays.quantile(Percent / 100.0);
  return delay ? to_seconds(*delay) : Figure();
}

Figure mean_hops(const Tally& tally, Time /*duration*/) {
  return per(static_cast<double>(tally.hops), tally.delivered);
}

using enum Metric::Kind;

constexpr std::array kMetrics{
    Metric{"sent", "sent", count, counted<&Tally::sent>},
    Metric{"delivered", "delivered", count, counted<&Tally::delivered>},
    Metric{"dropped", "dropped", count, counted<&Tally::dropped>},
    Metric{"in_flight", "in flight", count, counted<&Tally::in_flight>},
    Metric{"duplicates", "duplicates", count, counted<&Tally::duplicates>},
    Metric{"delivery_ratio", "delivery ratio", share, delivery_ratio},
    Metric{"loss_ratio", "loss ratio", share, loss_ratio},
    Metric{"throughput_bps", "throughput", bit_rate, throughput},
    Metric{"mean_delay_s", "mean delay", seconds, mean_delay},
    Metric{"median_delay_s", "median delay", seconds, delay_percentile<50>},
    Metric{"p95_delay_s", "95th percentile delay", seconds, delay_percentile<95>},
    Metric{"p99_delay_s", "99th percentile delay", seconds, delay_percentile<99>},
    Metric{"mean_hops", "mean hops", plain, mean_hops},
    Metric{"routing_packets", "routing packets", count, counted<&Tally::routing_packets>},
    Metric{"routing_bytes", "routing bytes", bytes, counted<&Tally::routing_bytes>},
    Metric{"frames_sent", "frames sent", count, counted<&Tally::frames_sent>},
};

}  // namespace

std::span<const Metric> all_metrics() {
  return kMetrics;
}

std::size_t metric_number(std::string_view key) {
  return std::ranges::find(kMetrics, key, &Metric::key) - kMetrics.begin();
}

const Metric& metric_named(std::string_view key) {
  return kMetrics.at(metric_number(key));
}

}  // namespace tps
