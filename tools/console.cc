#include "console.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <utility>

namespace tps {

Console::Console() : is_terminal_(isatty(STDERR_FILENO) != 0), last_shown_(Clock::now()) {}

void Console::say(std::string_view line) {
  const std::lock_guard lock(mutex_);
  erase_line();
  std::fputs(fmt::format("{}\n", line).c_str(), stderr);
}

void Console::show_progress(std::string_view stage, double share) {
  const std::chrono::milliseconds refresh(is_terminal_ ? 100 : 15'000);
  constexpr std::size_t kBarWidth = 30;
  const std::lock_guard lock(mutex_);
  const Clock::time_point now = Clock::now();
  if (stage != stage_) {
    stage_ = stage;
    stage_began_ = now;
  }
  if (now - last_shown_ < refresh || share <= 0) {
    return;
  }
  last_shown_ = now;
  const double seconds_left =
      std::chrono::duration<double>(now - stage_began_).count() * (1 - share) / share;
  const std::string figures = fmt::format("{:.0f}%, {:.0f} s left", 100 * share, seconds_left);
  if (!is_terminal_) {
    std::fputs(fmt::format("{}: {}\n", stage, figures).c_str(), stderr);
    return;
  }
  const std::string bar(static_cast<std::size_t>(share * kBarWidth), '#');
  std::fputs(fmt::format("\r\033[K{} [{:.<{}}] {}", stage, bar, kBarWidth, figures).c_str(),
             stderr);
  shows_progress_ = true;
}

void Console::clear_progress() {
  const std::lock_guard lock(mutex_);
  erase_line();
}

void Console::erase_line() {
  if (std::exchange(shows_progress_, false)) {
    std::fputs("\r\033[K", stderr);
  }
}

}  // namespace tps
