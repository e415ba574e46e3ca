#include "support/shell.h"

#include <fmt/core.h>
#include <sys/wait.h>

#include <cstdlib>

namespace tps::test {

Finished shell(const Scratch& folder, const std::string& command) {
  // Paths go through the environment, so that none needs quoting.
  const Scratch streams;
  setenv("TPS_TEST_FOLDER", folder.path().c_str(), 1);
  setenv("TPS_TEST_STREAMS", streams.path().c_str(), 1);
  setenv("TPS_TEST_TOOLS", TPS_TOOLS_DIR, 1);
  const std::string script =
      fmt::format(R"(cd "$TPS_TEST_FOLDER" && PATH="$TPS_TEST_TOOLS:$PATH" && ({}) )"
                  R"(</dev/null >"$TPS_TEST_STREAMS/out" 2>"$TPS_TEST_STREAMS/err")",
                  command);
  const int status = std::system(script.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, streams.read("out"), streams.read("err")};
}

std::string mpirun(int ranks) {
  return fmt::format(
      "timeout 120 {} --allow-run-as-root --oversubscribe --mca pml ob1 --mca btl self,vader "
      "--mca btl_vader_single_copy_mechanism none --mca oob_tcp_if_include lo "
      "--mca plm_rsh_agent false -n {} ",
      TPS_MPIRUN, ranks);
}

}  // namespace tps::test
