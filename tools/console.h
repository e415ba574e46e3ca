#pragma once

#include <chrono>
#include <mutex>
#include <string>
#include <string_view>

namespace tps {

// Standard error, for any thread. On a terminal, its last line shows the progress. Elsewhere a
// long run says how far it is now and then, in plain lines.
class Console {
 public:
  Console();
  ~Console() { clear_progress(); }
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;

  void say(std::string_view line);
  void show_progress(std::string_view stage, double share);
  void clear_progress();

 private:
  using Clock = std::chrono::steady_clock;

  void erase_line();

  bool is_terminal_;
  std::mutex mutex_;
  bool shows_progress_ = false;
  std::string stage_;
  Clock::time_point stage_began_;
  Clock::time_point last_shown_;
};

}  // namespace tps
