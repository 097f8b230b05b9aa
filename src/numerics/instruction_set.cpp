#include "pmsurvey/numerics/instruction_set.hpp"

#include <cstdint>

#include "pmsurvey/numerics/names.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "instruction_set.cpp"
#include <hwy/foreach_target.h>
// Highway includes its own header once for each instruction set.
#include <hwy/highway.h>

namespace pmsurvey::HWY_NAMESPACE {
namespace {
std::int64_t running_target() { return HWY_TARGET; }
}  // namespace
}  // namespace pmsurvey::HWY_NAMESPACE

#if HWY_ONCE
namespace pmsurvey {
namespace {

HWY_EXPORT(running_target);

std::string target_name(std::int64_t target) {
  if (target == HWY_SCALAR || target == HWY_EMU128) {
    return "scalar";
  }
  if (target == HWY_AVX3) {
    return "AVX-512";
  }
  return target == HWY_NEON ? "NEON" : hwy::TargetName(target);
}

// Read once, since Highway stops reporting the others when one is forced.
const std::vector<std::int64_t>& offered_targets() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

}  // namespace

std::string numerics::instruction_set() {
  return target_name(HWY_DYNAMIC_DISPATCH(running_target)());
}

std::vector<std::string> numerics::instruction_sets() {
  std::vector<std::string> names;
  for (const std::int64_t target : offered_targets()) {
    names.push_back(target_name(target));
  }
  return names;
}

void numerics::use_instruction_set(std::string_view name) {
  const std::vector<std::string> names = instruction_sets();
  const std::size_t index = index_of_name("instruction set", name, {names.begin(), names.end()});
  hwy::SetSupportedTargetsForTest(offered_targets()[index]);
}

}  // namespace pmsurvey
#endif
