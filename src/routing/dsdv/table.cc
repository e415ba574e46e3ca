#include "tps/routing/dsdv/table.h"

#include <algorithm>
#include <array>

namespace tps::dsdv {

Table::Table(const Config& config, NodeId self, std::uint32_t node_count, VectorPath path)
    : config_(config),
      self_(self),
      kernel_(merge_kernel(path)),
      ranks_(node_count),
      entries_(node_count, {.advertise_at = kNever, .settling_time = config.first_settling_time}),
      triggers_(node_count, kNever) {
  ranks_[index(self)] = Rank(0, 0).word();
  entries_[index(self)].advertise_at = Time{};
  entries_[index(self)].next_hop = self;
}

double Table::bytes_per_entry() {
  return sizeof(Rank) + sizeof(Entry) + sizeof(Time);
}

Time Table::merge(std::span<const std::uint32_t> offers, NodeId neighbor, Time now) {
  constexpr std::size_t kBatch = 256;
  std::array<std::uint32_t, kBatch + kKernelPadding> selected;
  Time earliest = kNever;
  for (std::uint32_t first = 0; first < offers.size(); first += kBatch) {
    const auto batch = offers.subspan(first, std::min(kBatch, offers.size() - first));
    const std::size_t count = kernel_(batch, &ranks_[first], selected.data());
    for (const std::uint32_t position : std::span(selected).first(count)) {
      const std::uint32_t destination = first + position;
      const Rank offer(offers[destination]);
      if (destination == index(self_)) {
        continue;
      }
      if (offer.word() > ranks_[destination]) {
        earliest = std::min(earliest, accept(destination, offer, neighbor, now));
      } else if (offer.sequence() < Rank(ranks_[destination]).sequence()) {
        earliest = std::min(earliest, contradict(destination, now));
      }
    }
  }
  return earliest;
}

// Returns when the entry triggers an update because of this offer.
inline Time Table::accept(std::uint32_t destination, Rank offer, NodeId neighbor, Time now) {
  const Rank old(std::exchange(ranks_[destination], offer.word()));
  Entry& entry = entries_[destination];
  const bool higher_number = old.known() && offer.sequence() != old.sequence();
  if (higher_number) {
    const Time sample = entry.last_improved_at - entry.number_accepted_at;
    entry.settling_time = sample + scaled(entry.settling_time - sample, config_.settling_weight);
    entry.new_number = true;
  }
  if (higher_number || !old.known()) {
    entry.number_accepted_at = now;
  }
  size_ += old.known() ? 0 : 1;
  entry.last_improved_at = now;
  entry.next_hop = neighbor;
  entry.new_metric = offer.metric() != entry.advertised_metric;
  const bool held_back = offer.finite() && (old.finite() || !old.known());
  entry.advertise_at = held_back ? now + 2 * entry.settling_time : now;

  if (higher_number || !entry.new_metric) {
    return kNever;
  }
  triggers_[destination] = entry.advertise_at;
  return entry.advertise_at;
}

// A neighbour believes in an older break of a route that works, and should be told at once.
Time Table::contradict(std::uint32_t destination, Time now) {
  entries_[destination].new_metric = true;
  entries_[destination].advertise_at = now;
  triggers_[destination] = now;
  return now;
}

void Table::add_unadvertised(NodeId destination, std::uint32_t metric) {
  ranks_[index(destination)] = Rank(0, metric).word();
  entries_[index(destination)].next_hop = destination;
  ++size_;
}

bool Table::break_routes_via(NodeId neighbor, Time now) {
  bool any = false;
  for (std::size_t destination = 0; destination < ranks_.size(); ++destination) {
    const Rank route(ranks_[destination]);
    Entry& entry = entries_[destination];
    if (entry.next_hop == neighbor && route.finite()) {
      ranks_[destination] = Rank(route.sequence() + 1, kInfinity).word();
      entry.new_number = true;
      entry.new_metric = true;
      entry.advertise_at = now;
      triggers_[destination] = now;
      any = true;
    }
  }
  return any;
}

bool Table::changes_are_many(Time now) const {
  const auto changes =
      std::ranges::count_if(entries_, [&](const Entry& entry) { return entry.changed_and_due(now); });
  return changes > 3 && changes * 3 > size_;
}

inline void Table::list(std::uint32_t destination, Update& update) {
  const Rank route(ranks_[destination]);
  update.offers.writable_words()[destination] = route.one_hop_farther().word();
  ++update.listed;
  entries_[destination].advertised_metric = static_cast<std::uint16_t>(route.metric());
  entries_[destination].new_number = false;
}

Update Table::make_full_update(Time now) {
  const std::uint32_t sequence = rank(self_).sequence() + 2;
  if (sequence > Rank::kHighestSequence) {
    throw std::overflow_error("DSDV ran out of sequence numbers; shorten the run");
  }
  ranks_[index(self_)] = Rank(sequence, 0).word();
  Update update{Payload(ranks_.size())};
  for (std::uint32_t destination = 0; destination < ranks_.size(); ++destination) {
    if (entries_[destination].advertise_at <= now) {
      list(destination, update);
      entries_[destination].new_metric = false;
    }
  }
  return update;
}

Update Table::make_incremental_update(Time now) {
  Update update{Payload(ranks_.size())};
  for (std::uint32_t destination = 0; destination < ranks_.size(); ++destination) {
    if (entries_[destination].changed_and_due(now)) {
      list(destination, update);
    }
  }
  return update;
}

Time Table::earliest_trigger() const {
  return std::ranges::min(triggers_);
}

NodeId Table::take_trigger() {
  const auto earliest = std::ranges::min_element(triggers_);
  *earliest = kNever;
  return node_at(earliest - triggers_.begin());
}

void Table::put_off_trigger(NodeId destination, Time until) {
  for (Time& trigger : triggers_) {
    trigger = trigger < until ? kNever : trigger;
  }
  triggers_[index(destination)] = until;
}

void Table::transfer(StateArchive& archive) {
  archive(size_);
  archive.elements(std::span(ranks_));
  archive.elements(std::span(entries_));
  archive.elements(std::span(triggers_));
}

}  // namespace tps::dsdv
