#include "tps/wired/model.h"

#include "tps/wired/description.h"

namespace tps::wired {

Model::Model(Parameters& parameters) : topology_(expand(Description(parameters))) {
  if (hosts().node_count() == 0) {
    throw InputError(parameters.origin("network"), "the network has no host",
                     "add a part with type = \"host\"");
  }
}

Movement Model::hosts() const {
  std::vector<NamedTrack> hosts;
  for (const Part& part : std::span(topology_.parts).first(topology_.detailed_parts)) {
    if (part.kind == Kind::host) {
      hosts.push_back({part.path, Track(1)});
    }
  }
  return Movement(std::move(hosts));
}

std::vector<std::string> Model::subnet_paths() const {
  std::vector<std::string> paths;
  for (const ScopeIndex subnet : topology_.subnets) {
    paths.push_back(topology_[subnet].path);
  }
  return paths;
}

// Several times as long as the slowest full queue of large packets takes to drain.
Time Model::memory() const {
  constexpr Octets kLargePacket{1500};
  constexpr double kDrains = 8;
  double slowest = 1e-3;
  for (const ChannelSpec& channel : topology_.channels) {
    const double packets = topology_[channel.from.part].queue + 1.0;
    slowest =
        std::max(slowest, to_seconds(channel.delay) +
                              packets * to_seconds(transmission_time(kLargePacket, channel.rate)));
  }
  return from_seconds(std::min(kDrains * slowest, kLongestSeconds));
}

Digest Model::structure_digest() const {
  Digest digest;
  for (const Part& part : topology_.parts) {
    digest.add(part.path).add(part.kind);
  }
  for (const ChannelSpec& channel : topology_.channels) {
    digest.add(channel.id).add(channel.from.part).add(channel.to.part);
  }
  for (const ScopeIndex subnet : topology_.subnets) {
    const Scope& scope = topology_[subnet];
    digest.add(scope.path).add(scope.stand_in.has_value());
    for (const auto& [port, end] : topology_[scope.stand_in.value_or(subnet)].ports) {
      digest.add(port).add(end.part);
    }
  }
  return digest;
}

Digest Model::digest_without_limits() const {
  Digest digest = structure_digest();
  for (const ChannelSpec& channel : topology_.channels) {
    digest.add(channel.rate).add(channel.delay);
  }
  return digest;
}

}  // namespace tps::wired
