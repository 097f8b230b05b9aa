// Runs a piece of a test on every instruction set of the machine.
#pragma once

#include <gtest/gtest.h>

#include "pmsurvey/numerics/instruction_set.hpp"

namespace pmsurvey::testing {

/// The scalar one comes first, and the best one last, which so stays in use.
template <class Function>
void on_each_instruction_set(const Function& function) {
  const auto names = numerics::instruction_sets();
  for (std::size_t i = names.size(); i-- > 0;) {
    SCOPED_TRACE(names[i]);
    numerics::use_instruction_set(names[i]);
    ASSERT_EQ(numerics::instruction_set(), names[i]);
    function();
  }
}

}  // namespace pmsurvey::testing
