#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include "tps/run/run.h"

namespace tps {

// What the writers and readers of JSON share.

using Json = nlohmann::ordered_json;

inline constexpr int kRunFormat = 1;

// With a line end. Bytes that are no UTF-8 are replaced.
std::string text_of(const Json& json, int indent = 2);

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

std::string hex(std::uint64_t fingerprint);
Json figures_json(const Figures& figures);
Json drops_json(const DropCounts& drops);
Json range_json(const Range& range);
Json version_json();
Json segments_json(std::span<const SegmentReport> segments, Time duration);
Json timeline_json(const Timeline& timeline);
// Throws Json::exception.
Timeline timeline_from(const Json& json);

}  // namespace tps
