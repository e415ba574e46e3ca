#pragma once

#include <map>

#include "tps/wired/elements.h"

namespace tps::wired {

// Positions in the vectors of a Topology.
enum class PartIndex : std::uint32_t {};
enum class ChannelIndex : std::uint32_t {};
enum class ScopeIndex : std::uint32_t { network = 0 };

template <class Index>
constexpr std::uint32_t at(Index position) {
  return static_cast<std::uint32_t>(position);
}

// A host, router or multiplexer.
struct Part {
  std::string path;
  Kind kind{};
  std::uint32_t queue = 0;
  ScopeIndex scope{};

  // Stands for it in records. Unlike its index, it stays the same when other parts are added.
  NodeId tag() const { return NodeId{static_cast<std::uint32_t>(child(ComponentId::root, path))}; }
};

// Where a link ends: at a part, perhaps through the ports of nested sub-networks.
struct End {
  PartIndex part{};
  std::vector<std::pair<ScopeIndex, std::string>> ports;
};

// One direction of a link.
struct ChannelSpec {
  ComponentId id{};
  End from;
  End to;
  BitsPerSecond rate;
  Time delay{};
  ScopeIndex scope{};  // that declares the link
};

// The network, a copy of a definition, or the stand-in of such a copy.
struct Scope {
  std::string path;
  ScopeIndex parent{};
  std::map<std::string, End> ports;
  // For one that can be substituted: its number among those, and its stand-in unless that is
  // "latency".
  std::optional<std::uint32_t> subnet;
  std::optional<ScopeIndex> stand_in;
  // Of a stand-in, by the path of the host that each replaces.
  std::map<std::string, PartIndex> hosts;
};

// A network with all definitions expanded. The parts of stand-ins come last, and no link joins them
// to the others.
struct Topology {
  std::vector<Part> parts;
  std::vector<ChannelSpec> channels;
  std::vector<Scope> scopes;
  std::vector<ScopeIndex> subnets;
  std::size_t detailed_parts = 0;

  const Part& operator[](PartIndex part) const { return parts[at(part)]; }
  const ChannelSpec& operator[](ChannelIndex channel) const { return channels[at(channel)]; }
  const Scope& operator[](ScopeIndex scope) const { return scopes[at(scope)]; }

  bool lies_in(ChannelIndex channel, ScopeIndex scope) const {
    ScopeIndex owner = (*this)[channel].scope;
    while (owner != scope && owner != ScopeIndex::network) {
      owner = (*this)[owner].parent;
    }
    return owner == scope;
  }
};

struct Description;

// Throws InputError.
Topology expand(const Description& description);

}  // namespace tps::wired
