#include "interruption.h"

#include <atomic>
#include <csignal>
#include <initializer_list>

namespace tps {

namespace {

std::atomic<bool> interrupted = false;
std::atomic<int> received = 0;

void on_signal(int signal) {
  received = signal;
  interrupted = true;
}

}  // namespace

const std::atomic<bool>& defer_interruptions() {
  struct sigaction deferred {};
  deferred.sa_handler = on_signal;
  deferred.sa_flags = SA_RESETHAND | SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM}) {
    struct sigaction inherited {};
    if (sigaction(signal, nullptr, &inherited) == 0 && inherited.sa_handler != SIG_IGN) {
      sigaction(signal, &deferred, nullptr);
    }
  }
  return interrupted;
}

void end_if_interrupted() {
  if (interrupted) {
    std::raise(received);
  }
}

}  // namespace tps
