#include <gtest/gtest.h>

#include "pmsurvey/survey/indices.hpp"
#include "pmsurvey/survey/overrides.hpp"
#include "pmsurvey/survey/words.hpp"
#include "survey/refusal.hpp"

namespace pmsurvey::survey {
namespace {

TEST(Indices, AreSortedAndUnique) {
  using Indices = std::vector<std::uint64_t>;
  EXPECT_EQ(parse_indices("7, 3,10 - 12,11,", 13), (Indices{3, 7, 10, 11, 12}));
  EXPECT_EQ(parse_indices("010 2\r\n1e1\n", 13), (Indices{2, 10}));
  EXPECT_EQ(format_indices(Indices{0, 3, 4, 5, 9}), "0,3-5,9");
  expect_refusals([](const std::string& text) { return parse_indices(text, 13); },
                  {{"13", "from 0 to 12, but is '13'"},
                   {"0-99999999999999999999", "from 0 to 12"},
                   {"1.5", "whole number"},
                   {"5-3", "must rise"},
                   {"-1", "3,7,10-20"},
                   {"1-2-3", "3,7,10-20"},
                   {"1..3", "3,7,10-20"},
                   {" ,", "empty"}});
}

TEST(Overrides, ChangeOnlyNumericalSettings) {
  const Overrides overrides = parse_overrides(
      std::vector<std::string>{"Tolerance = 1.0D-12", "max-steps=1e7", "point_time_limit=30"});
  point::Settings expected;
  expected.tolerance = 1e-12;
  expected.max_steps = 1e7;
  EXPECT_EQ(overrides.applied_to({}), expected);
  EXPECT_EQ(overrides.point_time_limit, 30);
  expect_refusals(
      [](const std::string& text) {
        return parse_overrides(std::vector<std::string>{"max_steps=9", text});
      },
      {{"dynamics=pn", "Valid: tolerance, max_steps, point_time_limit"},
       {"tol=1e-9", "did you mean 'tolerance'?"},
       {"tolerance", "KEY=VALUE"},
       {"tolerance=1", "must be between"},
       {"tolerance=1,5e-9", "decimal comma"},
       {"max_steps=8", "twice"}});
}

TEST(Words, AreSafeToPrint) {
  EXPECT_EQ(printable("caf\u00e9 \x1b[2J \u009b \xff"), "caf\u00e9 \\x1b[2J \\x9b \ufffd");
  EXPECT_EQ(excerpt(repeated("a", 99)), "'" + repeated("a", 60) + "...'");
}

}  // namespace
}  // namespace pmsurvey::survey
