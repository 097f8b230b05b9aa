#include "pmsurvey/catalogue/row.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <cstring>
#include <random>

#include "pmsurvey/catalogue/columns.hpp"
#include "pmsurvey/catalogue/header.hpp"
#include "pmsurvey/catalogue/record.hpp"

namespace pmsurvey::catalogue {
namespace {

Row pending_fly_by() {
  return pending_row(7, {.mass_ratio = 3, .v_infinity = 0.5, .impact_parameter = 100}, {});
}

TEST(Row, ChecksumIsXxh3) {
  // xxHash's own test vector for no input.
  EXPECT_EQ(checksum({}), 0x2D06800538D394C2U);
}

TEST(Row, ColumnsCoverEachByteOnce) {
  std::vector<int> uses(row_size);
  for (const auto table : {columns(), storage_columns()}) {
    for (const Column& column : table) {
      for (std::size_t i = 0; i < column.size; ++i) {
        ++uses.at(column.offset + i);
      }
    }
  }
  EXPECT_EQ(uses, std::vector<int>(row_size, 1));
}

TEST(Row, PendingShowsItsPointAndNoQuantity) {
  const Row row = pending_fly_by();
  const auto get = [&](std::string_view name) { return value(row, *find_column(name)); };
  EXPECT_EQ(get("point_index"), Value(std::int64_t{7}));
  EXPECT_EQ(get("impact_parameter"), Value(100.0));
  EXPECT_EQ(get("status"), Value("pending"));
  EXPECT_EQ(get("given_at"), Value("infinity"));
  EXPECT_EQ(get("message"), Value(""));
  EXPECT_TRUE(std::isnan(std::get<double>(get("eccentricity"))));
  for (const auto& column : point::observable_columns) {
    EXPECT_TRUE(std::isnan(std::get<double>(get(column.name)))) << column.name;
  }
}

TEST(Row, AnyFlippedBitIsNoticed) {
  RowBytes bytes = encode(pending_fly_by());
  ASSERT_EQ(encode(decode(bytes).value()), bytes);
  for (std::size_t bit = 0; bit < 8 * row_size; ++bit) {
    bytes.at(bit / 8) ^= std::byte{1} << (bit % 8);
    EXPECT_FALSE(decode(bytes)) << bit;
    bytes.at(bit / 8) ^= std::byte{1} << (bit % 8);
  }
  EXPECT_FALSE(decode(RowBytes{}));
}

TEST(Row, WhateverDecodesIsSafeToShow) {
  std::mt19937 random(1);
  int accepted = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    RowBytes bytes = encode(pending_fly_by());
    for (int change = 0; change < 20; ++change) {
      bytes.at(random() % row_size) = static_cast<std::byte>(random());
    }
    const std::uint64_t sum = checksum(std::span(bytes).first<offsetof(Row, checksum)>());
    std::memcpy(&bytes[offsetof(Row, checksum)], &sum, sizeof sum);
    if (const auto row = decode(bytes)) {
      ++accepted;
      EXPECT_EQ(encode(*row), bytes);
      for (const Column& column : columns()) {
        const Value shown = value(*row, column);
        const auto* text = std::get_if<std::string_view>(&shown);
        EXPECT_TRUE(text == nullptr || text->size() <= 160);
      }
    }
  }
  EXPECT_GT(accepted, 200);
  EXPECT_LT(accepted, 2000);
}

TEST(Row, LongTextIsCutBetweenCharacters) {
  EXPECT_EQ(FixedText<4>("abcd").view(), "abcd");
  EXPECT_EQ(FixedText<4>("abcde").view(), "abcd");
  EXPECT_EQ(FixedText<4>("abc\xC3\xA9").view(), "abc");
}

TEST(Row, ResultAddsTheOtherPairButKeepsTheGivenOne) {
  point::Result result;
  result.status = point::Status::done;
  result.parameters = {.eccentricity = 25, .velocity = 0.51, .v_infinity = 0.5000001};
  const Row row = make_record(pending_fly_by(), result, 1).row;
  EXPECT_EQ(row.parameters.eccentricity, 25);
  EXPECT_EQ(row.parameters.v_infinity, 0.5);
  EXPECT_EQ(row.parameters.mass_ratio, 3);
  EXPECT_TRUE(std::isnan(row.given().eccentricity));
  EXPECT_EQ(failed_row(row, "why", 1).attempts, 2U);
  EXPECT_TRUE(std::isnan(failed_row(row, "why", 1).parameters.eccentricity));
}

TEST(Row, ShardsPartitionASurvey) {
  EXPECT_EQ((Shard{0, 3}.size(7)), 3U);
  EXPECT_EQ((Shard{1, 3}.size(7)), 2U);
  EXPECT_EQ((Shard{2, 3}.size(2)), 0U);
  EXPECT_EQ((Shard{1, 3}.point_index(1)), 4U);
}

}  // namespace
}  // namespace pmsurvey::catalogue
