// A low-discrepancy sequence that can be entered at any index.
#pragma once

#include <array>
#include <cstdint>

namespace pmsurvey::survey {

/// Point `index` (below 2^32) of Sobol's sequence in the open unit cube, in Gray-code order with
/// the direction numbers of Joe and Kuo, SIAM J. Sci. Comput. 30, 2635 (2008). The seed picks a
/// digital shift, which keeps the sequence as even as it was.
///
/// Catalogues are resumed against these values, so they never change.
[[nodiscard]] std::array<double, 3> sobol_point(std::uint64_t index, std::uint64_t seed);

}  // namespace pmsurvey::survey
