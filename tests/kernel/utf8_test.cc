#include "tps/kernel/utf8.h"

#include <gtest/gtest.h>

#include "tps/kernel/input_error.h"

namespace tps::test {
namespace {

TEST(Shortened, TextIsCutBetweenCharacters) {
  EXPECT_EQ(shortened("a車b", 5, "…"), "a車b");
  EXPECT_EQ(shortened("a車b", 4, "…"), "a車…");
  EXPECT_EQ(shortened("a車b", 3, "…"), "a…");
  EXPECT_EQ(shortened("車", 2, "…"), "…");
}

TEST(Shortened, AMessageQuotesWholeCharacters) {
  const std::string start(119, 'a');
  EXPECT_EQ(in_quotes(start + "車"), "'" + start + "...'");
}

}  // namespace
}  // namespace tps::test
