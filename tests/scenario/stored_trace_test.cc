#include "tps/scenario/stored_trace.h"

#include <fmt/core.h>

#include "scenario/trace_files.h"
#include "support/property.h"

namespace tps::test {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;

constexpr int kSteps = 30;

// Vehicles come, go and come back.
std::string random_fcd(RandomStream random) {
  std::string text = "<fcd-export>\n";
  for (int step = 0; step < kSteps; ++step) {
    text += fmt::format("<timestep time='{}'>\n", step);
    for (int vehicle = std::min(step, 9); vehicle >= 0; --vehicle) {
      if (step == 0 || random.below(5) > 0) {
        text += fmt::format("<vehicle id='v{}' x='{}' y='{}'/>\n", 9 - vehicle, random.below(999),
                            random.below(999));
      }
    }
    text += "</timestep>\n";
  }
  return text + "</fcd-export>\n";
}

bool have_equal_positions(const Movement& one, const Movement& other) {
  for (Time time{}; time < kSteps * 1s + 2s; time += 500ms) {
    for (std::uint32_t node = 0; node < one.node_count(); ++node) {
      if (one.position(node_at(node), time) != other.position(node_at(node), time)) {
        return false;
      }
    }
  }
  return true;
}

class StoredTraces : public TraceFiles {
 protected:
  Trace stored() { return stored_trace(recipe, Digest(), store, warnings.sink); }

  std::string fcd = random_fcd({Seed{1}, ComponentId::root, "test"});
  StageStore store{scratch.path() / "store", StageStore::OnWriteFailure::warn, warnings.sink};
  int parses = 0;
  TraceRecipe recipe{[this](const Warn& warn, const SpanSink& sink) {
    ++parses;
    return read_movement({.file = scratch.write("m", fcd), .legs_per_span = 1}, warn, sink);
  }};
};

TEST_F(StoredTraces, NeitherPositionsNorCuesDependOnTheSpans) {
  check_property(30, [&] {
    const std::string text = random_fcd(Dice::stream());
    MovementFile options{.presence = static_cast<Presence>(Dice::integer(0, 3))};
    const Movement whole = movement(text, options);
    options.legs_per_span = Dice::integer(1, 40);
    const Movement cut = movement(text, options);
    return cut.span_at(0s)->time != kAllTime && have_equal_positions(whole, cut) &&
           cut.digest() == whole.digest() && Movement(cut.whole_tracks()).digest() == cut.digest();
  });
}

TEST_F(StoredTraces, AChangeInPresenceShowsInTheCues) {
  const Movement always = movement(shipped_trace("walk.csv"));
  const Movement leaving = with_switches(always, {{NodeId{1}, {{17s, false}}}});
  const Cue difference = always.cues().first_difference(leaving.cues()).value();
  EXPECT_EQ(difference.time, 17s);
  EXPECT_EQ(difference.node, NodeId{1});
}

TEST_F(StoredTraces, ATraceIsParsedOnceAndItsWarningsAreRepeated) {
  fcd.resize(fcd.size() - 5);
  const Trace first = stored();
  const std::vector<std::string> first_warnings = std::exchange(warnings.lines, {});
  const Trace second = stored();
  EXPECT_THAT(first_warnings, testing::Contains(mentions("cut short")));
  EXPECT_EQ(warnings.lines, first_warnings);
  EXPECT_TRUE(have_equal_positions(second.movement, movement(fcd)));
  EXPECT_EQ(second.movement.digest(), first.movement.digest());
  EXPECT_EQ(second.notes.last, first.notes.last);
  EXPECT_EQ(parses, 1);
}

TEST_F(StoredTraces, ASpanHoldsOnlyItsTimeAndIsLetGo) {
  const Movement nodes = stored().movement;
  const std::weak_ptr<const Span> middle = nodes.span_at(15s);
  EXPECT_GT(middle.lock()->time.begin, 10s);
  EXPECT_LT(middle.lock()->time.end, 20s);
  nodes.span_at(25s);
  EXPECT_TRUE(middle.expired());
}

TEST_F(StoredTraces, ADamagedEntryChangesNoPosition) {
  stored();
  damage_tables(scratch.path() / "store");
  EXPECT_TRUE(have_equal_positions(stored().movement, movement(fcd)));
  EXPECT_THAT(warnings.lines, testing::Contains(mentions("damaged")));
}

TEST_F(StoredTraces, ACompressedFileIsStoredIfItsTextWouldBe) {
  while (fcd.size() < kSmallestStoredFile) {
    const std::uint64_t noise = Digest().add(fcd.size()).low_bits();
    fcd += fmt::format("<!-- {} -->\n", noise);
  }
  const Packed packed = pack(Bytes(fcd.begin(), fcd.end()));
  ASSERT_LT(packed.frame.size(), kSmallestStoredFile);
  trace(std::string(packed.frame.begin(), packed.frame.end()), {}, store);
  EXPECT_TRUE(fs::exists(scratch.path() / "store/traces"));
}

TEST_F(StoredTraces, AnEditThatKeepsSizeAndDateIsNoticed) {
  const std::string padding(kSmallestStoredFile, '#');
  const MovementFile file{scratch.write("m", "t,id,x,y\n0,a,1,2\n" + padding)};
  const fs::file_time_type date = fs::last_write_time(file.file.path);
  EXPECT_THAT(where(load_trace(file, store, warnings.sink).movement, "a", 0s), is_at(1, 2));
  EXPECT_TRUE(fs::exists(scratch.path() / "store/traces"));

  scratch.write("m", "t,id,x,y\n0,a,7,2\n" + padding);
  fs::last_write_time(file.file.path, date);
  EXPECT_THAT(where(load_trace(file, store, warnings.sink).movement, "a", 0s), is_at(7, 2));
  MovementFile swapped = file;
  swapped.table.columns = {"t", "id", "y", "x"};
  EXPECT_THAT(where(load_trace(swapped, store, warnings.sink).movement, "a", 0s), is_at(2, 7));
  EXPECT_THAT(warnings.lines, ElementsAre());
}

}  // namespace
}  // namespace tps::test
