#include "tps/store/store.h"

#include <fstream>

#include "support/files.h"
#include "tps/store/upkeep.h"

namespace tps::test {
namespace {

const EntryKey kKey{"stage", Digest().add("inputs")};

Bytes some_bytes(std::size_t count) {
  Bytes bytes(count);
  for (std::size_t at = 0; at < count; ++at) {
    bytes[at] = static_cast<std::uint8_t>(Digest().add(at).low_bits());
  }
  return bytes;
}

void put_and_seal(const Store& store, const Bytes& value) {
  const auto builder = store.build(kKey);
  builder->put("value", pack(value));
  builder->seal();
}

TEST(Store, ASealedEntryIsReadByAnotherStoreObject) {
  const Scratch scratch;
  put_and_seal(Store(scratch.path()), some_bytes(5000));
  const auto entry = Store(scratch.path()).open(kKey);
  EXPECT_EQ(unpack(entry->get("value")), some_bytes(5000));
  EXPECT_THROW(entry->get("other"), DamagedData);
}

TEST(Store, AnUnsealedEntryIsNeverSeenAndLeavesNothing) {
  const Scratch scratch;
  const Store store(scratch.path());
  {
    const auto builder = store.build(kKey);
    builder->put("value", pack(some_bytes(10)));
    EXPECT_EQ(store.open(kKey), nullptr);
  }
  EXPECT_THAT(scratch.files(), testing::ElementsAre("tps-format"));
}

TEST(Store, OfTwoBuildersOfOneKeyTheFirstToSealStands) {
  const Scratch scratch;
  const Store store(scratch.path());
  const auto slow = store.build(kKey);
  slow->put("value", pack(some_bytes(1)));
  put_and_seal(store, some_bytes(2));
  slow->seal();
  EXPECT_EQ(unpack(store.open(kKey)->get("value")), some_bytes(2));
}

TEST(Store, AFlippedByteIsNoticed) {
  const Scratch scratch;
  const Store store(scratch.path());
  put_and_seal(store, some_bytes(50'000));
  damage_tables(scratch.path());
  EXPECT_THROW(unpack(store.open(kKey)->get("value")), DamagedData);
  store.discard(kKey);
  EXPECT_FALSE(store.contains(kKey));
}

TEST(Store, WhicheverByteOfAnEntryIsFlippedItGivesTheValueOrIsCalledDamaged) {
  const Scratch scratch;
  const Store store(scratch.path());
  put_and_seal(store, some_bytes(5000));  // longer than the end that every open checks
  for (const std::string& name : scratch.files()) {
    const std::string sound = scratch.read(name);
    for (std::size_t at = 0; at < sound.size() && name != "tps-format"; ++at) {
      std::fstream file(scratch.path() / name, std::ios::in | std::ios::out | std::ios::binary);
      file.seekp(static_cast<std::streamoff>(at)).put(static_cast<char>(~sound[at])).flush();
      ASSERT_THROW(store.verify(kKey), DamagedData) << name << " " << at;
      try {
        ASSERT_EQ(unpack(store.open(kKey)->get("value")), some_bytes(5000)) << name << " " << at;
      } catch (const DamagedData& damage) {
        ASSERT_EQ(dynamic_cast<const UnreadableData*>(&damage), nullptr) << name << " " << at;
      }
      file.seekp(static_cast<std::streamoff>(at)).put(sound[at]);
    }
  }
  EXPECT_TRUE(store.verify(kKey));
}

TEST(Store, AReaderGoesOnAfterAPruneAndABuilderIsLeftAlone) {
  const Scratch scratch;
  const Store store(scratch.path());
  put_and_seal(store, some_bytes(1));
  const auto reader = store.open(kKey);
  const auto builder = store.build(kKey);
  builder->put("value", pack(some_bytes(2)));
  const UpkeepReport report = keep_up(store, {.prunes = true, .most_bytes = 0}).value();
  EXPECT_TRUE(report.entries.at(0).removed);
  EXPECT_EQ(report.leftovers.count, 0);
  builder->seal();
  EXPECT_EQ(unpack(reader->get("value")), some_bytes(1));
  EXPECT_EQ(unpack(store.open(kKey)->get("value")), some_bytes(2));
}

TEST(Store, ANewerFormatIsRefusedAlsoIfItCameAfterTheStart) {
  const Scratch scratch;
  const Store store(scratch.path());
  scratch.write("tps-format", "tps store format 99\ntps store format 99\n");
  EXPECT_THROW(Store{scratch.path()}, StoreError);
  EXPECT_THROW(store.build(kKey), StoreError);
  EXPECT_THAT(scratch.files(), testing::ElementsAre("tps-format"));
}

TEST(Store, NoDamagedByteOfTheMarkPassesForANewerFormat) {
  const Scratch scratch;
  put_and_seal(Store(scratch.path()), some_bytes(1));
  const std::string sound = scratch.read("tps-format");
  for (std::size_t at = 0; at < sound.size(); ++at) {
    for (const char other : {'0', '9', '-'}) {
      scratch.write("tps-format", std::string(sound).replace(at, 1, 1, other));
      EXPECT_TRUE(Store(scratch.path()).mend_format_mark());
      EXPECT_EQ(scratch.read("tps-format"), sound);
    }
  }
}

TEST(Packed, ATruncatedFrameIsNoticed) {
  Packed packed = pack(some_bytes(1000));
  packed.frame.pop_back();
  EXPECT_THROW(unpack(packed), DamagedData);
}

TEST(Digest, WhereValuesEndCounts) {
  EXPECT_EQ(Digest().add("ab").add("c"), Digest().add("ab").add("c"));
  EXPECT_NE(Digest().add("ab").add("c"), Digest().add("a").add("bc"));
}

}  // namespace
}  // namespace tps::test
