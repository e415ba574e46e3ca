#include "tps/wired/topology.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "tps/scenario/path_pattern.h"
#include "tps/wired/description.h"
#include "tps/wired/wiring.h"

namespace tps::wired {
namespace {

std::string joined(const std::string& path, const std::string& name) {
  return path.empty() ? name : path + "." + name;
}

// One copy of a definition, while it is expanded.
struct Frame {
  const Definition& definition;
  ScopeIndex scope;
  std::string path;
  Settings parameters;
  Terminals terminals;
};

class Expander {
 public:
  explicit Expander(const Description& description)
      : description_(description), override_used_(description.overrides.size()) {}

  Topology run() {
    expand_scope(description_.network, "", ScopeIndex::network, description_.network.parameters);
    topology_.detailed_parts = topology_.parts.size();
    in_stand_in_ = true;
    for (const WantedStandIn& wanted : wanted_stand_ins_) {
      expand_stand_in(wanted);
    }
    for (std::size_t number = 0; number < override_used_.size(); ++number) {
      if (const Override& unused = description_.overrides[number]; !override_used_[number]) {
        throw InputError(
            unused.setting.origin,
            fmt::format("there is no part or link {}", in_quotes(unused.pattern)),
            fmt::format("write part.PATH.KEY, with a path such as {}", example_path()));
      }
    }
    return std::move(topology_);
  }

 private:
  struct WantedStandIn {
    ScopeIndex scope;
    const Setting* named;
    Settings parameters;
    std::size_t first_part;
    std::size_t end_part;
  };

  std::string example_path() const {
    return topology_.parts.empty() ? "r" : topology_.parts.back().path;
  }
  std::size_t size() const {
    return topology_.parts.size() + topology_.scopes.size() + link_count_;
  }

  static void require_at_most(double elements, const Origin& origin) {
    if (elements > kMostElements) {
      throw InputError(origin,
                       fmt::format("the network expands to over {} parts and links", kMostElements),
                       "lower a count");
    }
  }

  // The element's keys for one of its paths, with overrides applied and parameters filled in.
  Parameters keys_of(Settings keys, const Origin& origin, const Frame& frame,
                     std::initializer_list<std::string> paths) {
    for (const std::string& path : paths) {
      for (std::size_t number = 0; number < override_used_.size(); ++number) {
        if (const Override& each = description_.overrides[number];
            path_matches(each.pattern, path)) {
          keys[each.key] = each.setting;
          override_used_[number] = true;
        }
      }
    }
    for (auto& [key, setting] : keys) {
      fill_in(setting, frame.parameters, frame.definition.name);
    }
    Parameters parameters(std::move(keys));
    parameters.set_default_origin(origin);
    return parameters;
  }

  ScopeIndex expand_scope(const Definition& definition, const std::string& path, ScopeIndex parent,
                          Settings parameters) {
    const auto scope = static_cast<ScopeIndex>(topology_.scopes.size());
    const std::size_t first_part = topology_.parts.size();
    topology_.scopes.push_back({path, parent});
    Frame frame{definition, scope, path, std::move(parameters)};
    open_.push_back(&definition);
    for (const auto& [name, element] : definition.parts) {
      expand_copies(frame, name, element);
    }
    open_.pop_back();
    for (const auto& [name, element] : definition.links) {
      expand_link(frame, name, element);
    }
    for (const auto& [name, target] : definition.ports) {
      const std::vector<End> ends = frame.terminals.use(text_of(target, name), target.origin);
      if (ends.size() != 1) {
        throw InputError(target.origin,
                         fmt::format("the port {} leads to {} parts", in_quotes(name), ends.size()),
                         "name exactly one");
      }
      topology_.scopes[at(scope)].ports[name] = ends.front();
    }
    frame.terminals.reject_dangling();
    if (definition.stand_in && !in_stand_in_) {
      topology_.scopes[at(scope)].subnet = topology_.subnets.size();
      topology_.subnets.push_back(scope);
      if (text_of(*definition.stand_in, "stand_in") != kLatencyStandIn) {
        wanted_stand_ins_.push_back(
            {scope, &*definition.stand_in, frame.parameters, first_part, topology_.parts.size()});
      }
    }
    return scope;
  }

  void expand_copies(Frame& frame, const std::string& name, const Element& element) {
    const std::string path = joined(frame.path, name);
    Parameters whole = keys_of(element.keys, element.origin, frame, {path});
    const std::optional<std::uint32_t> count = PartKeys(whole, "").count;
    if (!count) {
      return expand_part(frame, name, whole);
    }
    if (*count == 0) {
      frame.terminals.add_empty(name);
    }
    const std::size_t before = size();
    for (std::uint32_t copy = 0; copy < *count; ++copy) {
      const std::string numbered = fmt::format("{}.{}", name, copy);
      Parameters keys =
          keys_of(element.keys, element.origin, frame, {path, joined(frame.path, numbered)});
      expand_part(frame, numbered, keys);
      // The copies so far tell how large all will be.
      const double each = static_cast<double>(size() - before) / (copy + 1);
      require_at_most(static_cast<double>(before) + each * *count, whole.origin("count"));
    }
  }

  void expand_part(Frame& frame, const std::string& name, Parameters& keys) {
    const Origin origin = keys.origin("type");
    require_at_most(static_cast<double>(size()), origin);
    const std::optional<std::string> type = PartKeys(keys, "").type;
    if (!type) {
      throw InputError(origin, fmt::format("the part {} has no type", in_quotes(name)),
                       "add type = \"host\", \"router\", \"multiplexer\" or a definition's name");
    }
    const std::string path = joined(frame.path, name);
    if (const std::optional<Kind> kind = kind_named(*type)) {
      frame.terminals.add(name, {static_cast<PartIndex>(topology_.parts.size())}, origin, false);
      topology_.parts.push_back({path, *kind, declare_queue(keys, ""), frame.scope});
      keys.reject_unknown_keys();
      return;
    }
    const Definition& definition = nested_definition(*type, origin);
    Settings parameters = definition.parameters;
    for (auto& [parameter, setting] : parameters) {
      if (const Setting* given = keys.take_key(parameter)) {
        setting = *given;
      }
    }
    keys.reject_unknown_keys();
    const ScopeIndex scope = expand_scope(definition, path, frame.scope, std::move(parameters));
    for (auto [port, end] : topology_[scope].ports) {
      end.ports.emplace_back(scope, port);
      frame.terminals.add(joined(name, port), std::move(end), origin, true);
    }
  }

  const Definition& nested_definition(const std::string& name, const Origin& origin) const {
    const Definition& definition = description_.definition(name, origin);
    if (std::ranges::count(open_, &definition) > 0) {
      throw InputError(origin, fmt::format("the definition {} contains itself", in_quotes(name)),
                       "give this part another type");
    }
    if (open_.size() > kDeepestNesting) {
      throw InputError(origin, fmt::format("definitions are nested over {} deep", kDeepestNesting),
                       "merge some of them");
    }
    return definition;
  }

  void expand_link(Frame& frame, const std::string& name, const Element& element) {
    const std::string path = joined(frame.path, name);
    Parameters whole = keys_of(element.keys, element.origin, frame, {path});
    const LinkKeys link(whole, "");
    whole.reject_unknown_keys();
    if (!link.from || !link.to || frame.definition.parts.contains(name)) {
      throw InputError(
          element.origin,
          fmt::format("the link {} lacks an end, or has a part's name", in_quotes(name)),
          "give it from, to and a name of its own");
    }
    const std::vector<End> from = frame.terminals.use(*link.from, whole.origin("from"));
    const auto pairs =
        pair_ends(from, frame.terminals.use(*link.to, whole.origin("to")), element.origin);
    link_count_ += pairs.size();
    require_at_most(static_cast<double>(size()), element.origin);
    for (std::size_t copy = 0; copy < pairs.size(); ++copy) {
      const std::string own_path = fmt::format("{}.{}", path, copy);
      Parameters keys = keys_of(element.keys, element.origin, frame, {path, own_path});
      const LinkKeys own(keys, "");
      keys.reject_unknown_keys();
      const ComponentId id =
          child(child(ComponentId::root, in_stand_in_ ? "stand-in links" : "links"), own_path);
      add_channels({id, pairs[copy].first, pairs[copy].second, own.rate, own.delay, frame.scope},
                   element.origin);
    }
  }

  // A link that touches a multiplexer carries packets one way only.
  void add_channels(ChannelSpec forth, const Origin& origin) {
    const Part& sender = topology_[forth.from.part];
    if (sender.kind == Kind::multiplexer && !has_output_.insert(forth.from.part).second) {
      throw InputError(
          origin, fmt::format("the multiplexer {} gets a second output", in_quotes(sender.path)),
          "write its inputs with the multiplexer as their to");
    }
    topology_.channels.push_back(forth);
    if (sender.kind != Kind::multiplexer && topology_[forth.to.part].kind != Kind::multiplexer) {
      std::swap(forth.from, forth.to);
      forth.id = child(forth.id, "back");
      topology_.channels.push_back(std::move(forth));
    }
  }

  std::map<std::string, PartIndex> hosts_among(std::size_t first, std::size_t end) const {
    std::map<std::string, PartIndex> hosts;
    for (std::size_t part = first; part < end; ++part) {
      if (topology_.parts[part].kind == Kind::host) {
        hosts[topology_.parts[part].path] = static_cast<PartIndex>(part);
      }
    }
    return hosts;
  }

  void expand_stand_in(const WantedStandIn& wanted) {
    const Origin& origin = wanted.named->origin;
    const Definition& definition =
        description_.definition(text_of(*wanted.named, "stand_in"), origin);
    Settings parameters = definition.parameters;
    for (auto& [name, setting] : parameters) {
      setting = wanted.parameters.contains(name) ? wanted.parameters.at(name) : setting;
    }
    const std::size_t first_part = topology_.parts.size();
    const std::string path = topology_[wanted.scope].path;
    const ScopeIndex scope =
        expand_scope(definition, path, topology_[wanted.scope].parent, parameters);
    topology_.scopes[at(wanted.scope)].stand_in = scope;
    Scope& stand_in = topology_.scopes[at(scope)];
    stand_in.hosts = hosts_among(first_part, topology_.parts.size());

    const std::string ports = names_of(topology_[wanted.scope].ports);
    if (names_of(stand_in.ports) != ports) {
      throw InputError(origin,
                       fmt::format("the stand-in {} has the ports {}", in_quotes(definition.name),
                                   names_of(stand_in.ports)),
                       fmt::format("give it those of {}: {}", in_quotes(path), ports));
    }
    for (const auto& [host, unused] : hosts_among(wanted.first_part, wanted.end_part)) {
      if (!stand_in.hosts.contains(host)) {
        throw InputError(origin,
                         fmt::format("the stand-in {} lacks the host {}",
                                     in_quotes(definition.name), in_quotes(host)),
                         "give it hosts of the same names");
      }
    }
  }

  const Description& description_;
  Topology topology_;
  std::vector<const Definition*> open_;
  std::vector<bool> override_used_;
  std::vector<WantedStandIn> wanted_stand_ins_;
  std::set<PartIndex> has_output_;
  std::size_t link_count_ = 0;
  bool in_stand_in_ = false;
};

}  // namespace

Topology expand(const Description& description) {
  return Expander(description).run();
}

}  // namespace tps::wired
