#include "tps/routing/dsdv/table.h"

#include <algorithm>
#include <bit>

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
  Time earliest = kNever;
  for (std::uint32_t first = 0; first < offers.size(); first += kMergeBatch) {
    const auto batch = offers.subspan(first, std::min(kMergeBatch, offers.size() - first));
    for (std::uint64_t bits = kernel_(batch, &ranks_[first]); bits != 0; bits &= bits - 1) {
      const std::uint32_t destination = first + std::countr_zero(bits);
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
  std::uint32_t changes = 0;
  for (const Entry& entry : entries_) {
    changes += static_cast<std::uint32_t>(entry.changed_and_due(now));
  }
  return changes > 3 && changes * 3 > size_;
}

// Selects before it lists, because a branch on each entry could not be predicted.
template <class Wanted>
Update Table::list(const Wanted& wanted, bool clears_new_metric) {
  Update update{Payload(ranks_.size())};
  const std::span<std::uint32_t> offers = update.offers.writable_words();
  for (std::size_t first = 0; first < offers.size(); first += kMergeBatch) {
    std::uint64_t bits = 0;
    for (std::size_t at = 0; at < std::min(kMergeBatch, offers.size() - first); ++at) {
      bits |= std::uint64_t{wanted(entries_[first + at])} << at;
    }
    for (; bits != 0; bits &= bits - 1, ++update.listed) {
      const std::size_t destination = first + std::countr_zero(bits);
      const Rank route(ranks_[destination]);
      offers[destination] = route.one_hop_farther().word();
      Entry& entry = entries_[destination];
      entry.advertised_metric = static_cast<std::uint16_t>(route.metric());
      entry.new_number = false;
      entry.new_metric &= !clears_new_metric;
    }
  }
  return update;
}

Update Table::make_full_update(Time now) {
  const std::uint32_t sequence = rank(self_).sequence() + 2;
  if (sequence > Rank::kHighestSequence) {
    throw std::overflow_error("DSDV ran out of sequence numbers; shorten the run");
  }
  ranks_[index(self_)] = Rank(sequence, 0).word();
  return list([now](const Entry& entry) { return entry.advertise_at <= now; }, true);
}

Update Table::make_incremental_update(Time now) {
  return list([now](const Entry& entry) { return entry.changed_and_due(now); }, false);
}

Table::Triggers Table::take_triggers(Time now) {
  Triggers result;
  for (Time& trigger : triggers_) {
    const bool overdue = trigger < now;
    result.fired |= overdue;
    trigger = overdue ? kNever : trigger;
    result.next = std::min(result.next, trigger);
  }
  if (!result.fired && result.next == now) {
    *std::ranges::find(triggers_, now) = kNever;
    return {true, next_trigger()};
  }
  return result;
}

Time Table::next_trigger() const {
  return std::ranges::min(triggers_);
}

void Table::transfer(StateArchive& archive) {
  archive(size_);
  archive.elements(std::span(ranks_));
  archive.elements(std::span(entries_));
  archive.elements(std::span(triggers_));
}

}  // namespace tps::dsdv
