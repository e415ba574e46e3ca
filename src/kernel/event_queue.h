#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "tps/kernel/time.h"

namespace tps {

// What the queue knows of an event. It must stay in place while it is queued.
struct QueuedEvent {
  Time at = kNever;        // kNever unless it is queued
  std::uint64_t rank = 0;  // breaks ties
  QueuedEvent* next_in_bucket = nullptr;
  std::size_t heap_position = 0;  // 0 while it is in the wheel
};

// Events in order. Most are at most milliseconds ahead, and go into a wheel of short sorted lists
// at constant cost. The others, and those whose list is crowded, go into a heap.
class EventQueue {
 public:
  // In all calls, `now` is no later than any queued event, and never falls.
  // Takes out the first event if it is before `end`, and leaves its time in it.
  QueuedEvent* take_first(Time now, Time end) {
    if (used_words_ != 0) [[likely]] {
      const std::size_t bucket = first_used_bucket(bucket_of(now));
      QueuedEvent* const first = buckets_[bucket];
      if (first->at < heap_begins_ || before(*first, *heap_[1].event)) [[likely]] {
        if (first->at >= end) {
          return nullptr;
        }
        buckets_[bucket] = first->next_in_bucket;
        note_if_empty(bucket);
        return first;
      }
    }
    if (heap_begins_ >= end) {
      return nullptr;
    }
    QueuedEvent* const first = heap_[1].event;
    erase_from_heap(*first);
    return first;
  }

  void insert(QueuedEvent& event, Time now) {
    if (event.at - now >= kHorizon || !insert_in_wheel(event)) {
      insert_in_heap(event);
    }
  }

  void erase(QueuedEvent& event) {
    if (event.heap_position != 0) {
      erase_from_heap(event);
    } else {
      erase_from_wheel(event);
    }
    event.at = kNever;
  }

 private:
  static constexpr int kBucketBits = 12;  // a bucket is about 4 microseconds
  static constexpr std::size_t kWordBits = 64;
  static constexpr std::size_t kBuckets = kWordBits * kWordBits;
  // Short of a full turn by one word of buckets, so that no word holds events of two turns.
  static constexpr Time kHorizon{(kBuckets - kWordBits - 1) << kBucketBits};

  struct HeapItem {
    Time at{};
    QueuedEvent* event = nullptr;

    bool before(const HeapItem& other) const {
      return at != other.at ? at < other.at : event->rank < other.event->rank;
    }
  };

  static bool before(const QueuedEvent& left, const QueuedEvent& right) {
    return left.at != right.at ? left.at < right.at : left.rank < right.rank;
  }

  static std::size_t bucket_of(Time time) {
    return static_cast<std::size_t>(time.count() >> kBucketBits) % kBuckets;
  }

  std::size_t first_used_bucket(std::size_t from) const {
    const auto from_word = static_cast<int>(from / kWordBits);
    const std::size_t word =
        (from_word + std::countr_zero(std::rotr(used_words_, from_word))) % kWordBits;
    return word * kWordBits + std::countr_zero(used_buckets_[word]);
  }

  bool insert_in_wheel(QueuedEvent& event) {
    const std::size_t bucket = bucket_of(event.at);
    const std::uint64_t bit = std::uint64_t{1} << (bucket % kWordBits);
    // The bits are in the cache, and the bucket is not.
    if ((used_buckets_[bucket / kWordBits] & bit) != 0) {
      return insert_in_list(event, buckets_[bucket]);
    }
    event.next_in_bucket = nullptr;
    buckets_[bucket] = &event;
    used_buckets_[bucket / kWordBits] |= bit;
    used_words_ |= std::uint64_t{1} << (bucket / kWordBits);
    return true;
  }

  static bool insert_in_list(QueuedEvent& event, QueuedEvent*& head) {
    constexpr int kLongestWalk = 8;
    QueuedEvent** link = &head;
    for (int steps = 0; *link != nullptr && before(**link, event);
         link = &(*link)->next_in_bucket) {
      if (++steps == kLongestWalk) {
        return false;
      }
    }
    event.next_in_bucket = *link;
    *link = &event;
    return true;
  }

  void erase_from_wheel(const QueuedEvent& event) {
    const std::size_t bucket = bucket_of(event.at);
    QueuedEvent** link = &buckets_[bucket];
    while (*link != &event) {
      link = &(*link)->next_in_bucket;
    }
    *link = event.next_in_bucket;
    note_if_empty(bucket);
  }

  void note_if_empty(std::size_t bucket) {
    std::uint64_t& word = used_buckets_[bucket / kWordBits];
    word ^= std::uint64_t{buckets_[bucket] == nullptr} << (bucket % kWordBits);
    used_words_ ^= std::uint64_t{word == 0} << (bucket / kWordBits);
  }

  void insert_in_heap(QueuedEvent& event);
  void erase_from_heap(QueuedEvent& event);
  void sift_up(HeapItem item, std::size_t position);
  void place(HeapItem item, std::size_t position);

  std::vector<HeapItem> heap_{1};  // from position 1
  Time heap_begins_ = kNever;
  // A bit for each word of `used_buckets_` that is not 0, and there a bit for each list.
  std::uint64_t used_words_ = 0;
  std::array<std::uint64_t, kWordBits> used_buckets_{};
  std::array<QueuedEvent*, kBuckets> buckets_{};
};

}  // namespace tps
