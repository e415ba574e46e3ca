#pragma once

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <string>

#include "support/scenarios.h"
#include "support/shell.h"

namespace tps::test {

using Json = nlohmann::json;

// Runs the programs in a folder of their own, in which s.toml is the small scenario.
class ToolTest : public testing::Test {
 protected:
  explicit ToolTest(const std::string& more_keys = {}) {
    folder.write("s.toml", kSmallScenario + more_keys);
  }

  Finished run(const std::string& command) const { return shell(folder, command); }

  Json json_of(const std::string& command) const {
    const Finished finished = run(command + " --json");
    EXPECT_EQ(finished.status, 0) << command << "\n" << finished.err;
    return Json::parse(finished.out);
  }

  Scratch folder;
};

}  // namespace tps::test
