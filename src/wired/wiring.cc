#include "tps/wired/wiring.h"

#include <fmt/core.h>

#include <algorithm>

#include "tps/scenario/path_pattern.h"

namespace tps::wired {

void Terminals::add(std::string name, End end, const Origin& declared_at, bool must_be_used) {
  terminals_.push_back({std::move(name), std::move(end), declared_at, must_be_used});
}

std::vector<End> Terminals::use(const std::string& pattern, const Origin& origin) {
  std::vector<End> ends;
  for (Terminal& terminal : terminals_) {
    if (path_matches(pattern, terminal.name)) {
      terminal.dangling = false;
      ends.push_back(terminal.end);
    }
  }
  if (!ends.empty() || std::ranges::count(empty_parts_, steps_of(pattern).front()) > 0) {
    return ends;
  }
  std::vector<std::string> names;
  std::ranges::transform(terminals_, std::back_inserter(names), &Terminal::name);
  const auto longer = std::ranges::find_if(
      names, [&](const std::string& name) { return name.starts_with(pattern + "."); });
  const std::string meant = longer != names.end() ? *longer : likely_meant(pattern, names);
  throw InputError(origin, fmt::format("there is no part or port {}", in_quotes(pattern)),
                   meant.empty() ? "name a part, as in r or host.*, or a port, as in region.*.up"
                                 : fmt::format("did you mean one such as '{}'?", meant));
}

void Terminals::reject_dangling() const {
  const auto dangling = std::ranges::find_if(terminals_, &Terminal::dangling);
  if (dangling != terminals_.end()) {
    throw InputError(dangling->declared_at,
                     fmt::format("the port {} is dangling", in_quotes(dangling->name)),
                     "join it to a link, or make it a port of this definition");
  }
}

std::vector<std::pair<End, End>> pair_ends(std::span<const End> from, std::span<const End> to,
                                           const Origin& origin) {
  std::vector<std::pair<End, End>> pairs;
  if (from.empty() || to.empty()) {
    return pairs;
  }
  const std::size_t count = std::max(from.size(), to.size());
  if (count % std::min(from.size(), to.size()) != 0) {
    throw InputError(
        origin, fmt::format("{} ends cannot be shared evenly among {}", from.size(), to.size()),
        "make one count a multiple of the other, or write several links");
  }
  for (std::size_t number = 0; number < count; ++number) {
    pairs.emplace_back(from[number * from.size() / count], to[number * to.size() / count]);
    if (pairs.back().first.part == pairs.back().second.part) {
      throw InputError(origin, "this link joins a part to itself", "name two different parts");
    }
  }
  return pairs;
}

}  // namespace tps::wired
