#pragma once

#include <span>
#include <vector>
#include "tps/wired/update/backlog.h"

namespace tps::wired {

// A stretch of a journal, which needs no other. It is cut into blocks of time, and has a cell for
// each link and block. Each link's log, which holds what arrived, is kept apart.
struct Page {
  // The witnesses of one queue for one block.
  struct Cell {
    std::uint32_t log_end = 0;
    std::uint32_t arrivals = 0;
    std::uint32_t peak = 0;  // the most packets that an arrival found
    std::uint32_t losses = 0;
  };

  Interval block(std::size_t number) const {
    const auto boundary = [&](std::size_t at) {
      return span.begin + span.length() * static_cast<std::int64_t>(at) / blocks;
    };
    return {boundary(number), boundary(number + 1)};
  }

  std::span<Cell> cells_of(std::size_t link) {
    return std::span(cells).subspan(link * blocks, blocks);
  }
  std::span<const Cell> cells_of(std::size_t link) const {
    return std::span(cells).subspan(link * blocks, blocks);
  }

  void transfer(StateArchive& archive) { archive(span, blocks, before, after, cells); }

  Interval span;
  std::uint32_t blocks = 1;
  Backlog before;
  Backlog after;
  std::vector<Cell> cells;
};

}  // namespace tps::wired
