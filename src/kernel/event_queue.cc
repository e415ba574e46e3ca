#include "tps/kernel/event_queue.h"

#include <utility>

namespace tps {

inline void EventQueue::place(HeapItem item, std::size_t position) {
  heap_[position] = item;
  item.event->heap_position = position;
}

inline void EventQueue::sift_up(HeapItem item, std::size_t position) {
  for (; position > 1 && item.before(heap_[position / 2]); position /= 2) {
    place(heap_[position / 2], position);
  }
  place(item, position);
}

void EventQueue::insert_in_heap(QueuedEvent& event) {
  heap_.emplace_back();
  sift_up({event.at, &event}, heap_.size() - 1);
  heap_begins_ = heap_[1].at;
}

// The hole sinks to a leaf without a hard-to-predict branch, and the last item rises from there.
void EventQueue::erase_from_heap(QueuedEvent& event) {
  std::size_t hole = std::exchange(event.heap_position, 0);
  const HeapItem last = heap_.back();
  heap_.pop_back();
  if (hole == heap_.size()) {
    heap_begins_ = hole > 1 ? heap_begins_ : kNever;
    return;
  }
  for (std::size_t child = 2 * hole; child < heap_.size(); child = 2 * hole) {
    if (child + 1 < heap_.size()) {
      child += static_cast<std::size_t>(heap_[child + 1].before(heap_[child]));
    }
    place(heap_[child], hole);
    hole = child;
  }
  sift_up(last, hole);
  heap_begins_ = heap_[1].at;
}

}  // namespace tps
