#pragma once

#include <memory>

#include "tps/store/bytes.h"

namespace tps {

// The ranks that a launcher started. Only one thread at a time may use it.
class MpiWorld {
 public:
  // Null without a launcher, so that a plain run does not pay for MPI_Init.
  static std::unique_ptr<MpiWorld> join();

  MpiWorld();
  ~MpiWorld();
  MpiWorld(const MpiWorld&) = delete;
  MpiWorld& operator=(const MpiWorld&) = delete;

  int rank() const { return rank_; }
  int size() const { return size_; }

  // Gives every rank the parts of every rank. Ranks that come early sleep. With `alarm`, those that
  // have yet to come hear at once that their work is in vain.
  std::vector<std::vector<Bytes>> exchange(std::vector<Bytes> own, bool alarm) const;
  // Whether a rank waits in exchange() with an alarm.
  bool hears_alarm() const;
  // Ends every rank. The last resort, when an exchange itself has failed.
  static void abort(int exit_status);

 private:
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace tps
