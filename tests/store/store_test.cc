#include "tps/store/store.h"

#include "support/files.h"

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

TEST(Store, ANewerFormatIsRefusedUntouched) {
  const Scratch scratch;
  scratch.write("tps-format", "99\n");
  EXPECT_THROW(Store{scratch.path()}, StoreError);
  EXPECT_EQ(scratch.read("tps-format"), "99\n");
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
