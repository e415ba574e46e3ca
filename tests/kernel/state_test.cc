#include <gtest/gtest.h>

#include "tps/kernel/random.h"
#include "tps/kernel/snapshot.h"
#include "tps/kernel/substitution.h"

namespace tps::test {
namespace {

struct Notebook : Component {
  void transfer(StateArchive& archive) override { archive(numbers, title, bookmark, random); }

  std::vector<std::uint32_t> numbers;
  std::string title;
  std::optional<Time> bookmark;
  RandomStream random{Seed{1}, ComponentId::root, "notes"};
};

TEST(Snapshot, CarriesEveryKindOfField) {
  Notebook saved;
  saved.numbers = {1, 2, 3};
  saved.title = "notes";
  saved.bookmark = Time(7);
  saved.random.bits();
  const Snapshot snapshot(Snapshot(Time(5), {{ComponentId{1}, &saved}}).bytes());

  Notebook loaded;
  snapshot.restore({{ComponentId{1}, &loaded}});
  EXPECT_EQ(snapshot.time(), Time(5));
  EXPECT_EQ(loaded.numbers, saved.numbers);
  EXPECT_EQ(loaded.title, saved.title);
  EXPECT_EQ(loaded.bookmark, saved.bookmark);
  EXPECT_EQ(loaded.random.bits(), saved.random.bits());
}

TEST(Snapshot, RefusesOtherComponentsAndCutBytes) {
  Notebook notebook;
  const Snapshot snapshot(Time{}, {{ComponentId{1}, &notebook}});
  EXPECT_THROW(snapshot.restore({{ComponentId{2}, &notebook}}), DamagedData);
  EXPECT_THROW(Snapshot(Bytes(snapshot.bytes().begin(), snapshot.bytes().begin() + 20)),
               DamagedData);
}

TEST(RandomStream, SeedComponentAndPurposeEachGiveAnotherStream) {
  const auto first = [](std::uint64_t seed, std::uint64_t component, const char* purpose) {
    return RandomStream(Seed{seed}, ComponentId{component}, purpose).bits();
  };
  EXPECT_EQ(first(1, 1, "a"), first(1, 1, "a"));
  EXPECT_NE(first(1, 1, "a"), first(2, 1, "a"));
  EXPECT_NE(first(1, 1, "a"), first(1, 2, "a"));
  EXPECT_NE(first(1, 1, "a"), first(1, 1, "b"));
}

TEST(RandomStream, DrawsAreUniform) {
  RandomStream random(Seed{1}, ComponentId::root, "test");
  std::array<int, 31> counts{};
  for (int draw = 0; draw < 31'000; ++draw) {
    ++counts.at(random.below(31));
  }
  for (const int count : counts) {
    EXPECT_NEAR(count, 1000, 125);  // four standard deviations
  }
}

// Hands over what waits, and keeps what it has begun.
struct Counter : Substitutable {
  void hand_over(StateArchive& archive) override {
    archive(waiting);
    waiting = archive.loading() ? waiting : 0;
  }
  void transfer(StateArchive& archive) override { archive(waiting, begun); }

  int waiting = 0;
  int begun = 0;
};

TEST(Slot, HandsOverSharedStateAndKeepsTheOldFormAcrossASnapshot) {
  const auto make = [](Fidelity) { return std::make_unique<Counter>(); };
  Slot<Counter> slot(Fidelity::abstract, make);
  slot.active().waiting = 3;
  slot.active().begun = 1;
  slot.substitute(Fidelity::detailed);

  Bytes bytes;
  StateArchive::saving_to(bytes)(slot);
  Slot<Counter> loaded(Fidelity::abstract, make);
  StateArchive::loading_from(bytes)(loaded);
  EXPECT_EQ(loaded.fidelity(), Fidelity::detailed);
  EXPECT_EQ(loaded.active().waiting, 3);
  EXPECT_EQ(loaded.active().begun, 0);
  EXPECT_EQ(loaded.form(Fidelity::abstract).waiting, 0);
  EXPECT_EQ(loaded.form(Fidelity::abstract).begun, 1);
}

}  // namespace
}  // namespace tps::test
