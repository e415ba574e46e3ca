#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/files.h"
#include "tps/scenario/scenario_file.h"
#include "tps/scenario/sweep.h"

namespace tps::test {
namespace {

using testing::ElementsAre;

Sweep sweep_of(std::string_view toml, const std::vector<std::string>& flags,
               std::optional<std::uint32_t> seeds = {}) {
  return Sweep::read(read_scenario_file(Scratch().write("s.toml", toml), {}), flags, seeds).value();
}

TEST(Sweep, ListsAndRangesCombineWithTheLastKeyChangingFastest) {
  const Sweep sweep = sweep_of("seed = 5", {"a=x,[1, 2]", "b=0.1:0.3:0.1,7..8"}, 2);
  EXPECT_THAT(sweep.axes[1].values, ElementsAre("0.1", "0.2", "0.3", "7", "8"));
  EXPECT_EQ(sweep.combinations(), 10U);
  EXPECT_THAT(sweep.values_of(6), ElementsAre("[1, 2]", "0.2"));
  EXPECT_THAT(sweep.seeds, ElementsAre(5, 6));
}

TEST(Sweep, AFlagWinsOverTheTable) {
  const Sweep sweep =
      sweep_of("[sweep]\nlink.queue = [5, 6]\nradio.range = '1:2'\nseeds = 3", {"link.queue=9"});
  EXPECT_THAT(sweep.values_of(1), ElementsAre("2", "9"));
  EXPECT_EQ(sweep.seeds.size(), 3U);
}

TEST(Sweep, MistakesAreNamed) {
  for (const auto& [flag, message] :
       std::map<std::string, std::string>{{"a", "not KEY=VALUES"},
                                          {"a=1,,2", "missing"},
                                          {"a=1,1", "twice"},
                                          {"a=5:1", "does not lead"},
                                          {"a=1:1e9", "over 100000 runs"},
                                          {"seed=x", "no seed"}}) {
    const std::vector flags{flag};
    EXPECT_THAT(input_error_of([&] { sweep_of("", flags); }), mentions(flag, message));
  }
}

}  // namespace
}  // namespace tps::test
