#pragma once

#include "support/files.h"

namespace tps::test {

struct Finished {
  int status = 0;
  std::string out;
  std::string err;
};

// Runs a command in the folder, with the tools on its PATH.
Finished shell(const Scratch& folder, const std::string& command);

// The start of a command that runs on so many ranks, over shared memory and loopback only.
std::string mpirun(int ranks);

}  // namespace tps::test
