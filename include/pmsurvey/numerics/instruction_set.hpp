// The SIMD instruction set of the kernels, which is chosen at run time.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pmsurvey::numerics {

/// The instruction set in use: "AVX-512", "AVX2", "NEON" or "scalar". Results repeat bit
/// for bit on one instruction set, and differ by rounding between two.
[[nodiscard]] std::string instruction_set();

/// Those that both this build and this processor offer, best first. The last is "scalar".
[[nodiscard]] std::vector<std::string> instruction_sets();

/// Switches the whole process to one of instruction_sets(). Call it while no kernel is running.
/// Throws std::invalid_argument, with the valid names, for any other name.
void use_instruction_set(std::string_view name);

}  // namespace pmsurvey::numerics
