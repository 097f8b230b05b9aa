// Gauss-Legendre collocation on the interval -1 <= s <= 1.
#pragma once

#include <vector>

#include "pmsurvey/numerics/columns.hpp"

namespace pmsurvey::numerics {

struct QuadratureNode {
  double position;
  double weight;
};

/// The Gauss-Legendre rule with `count` nodes, in rising order.
[[nodiscard]] std::vector<QuadratureNode> gauss_legendre(int count);

/// The Legendre polynomials P_0(s) to P_15(s).
[[nodiscard]] Column legendre_values(double s);

/// Linear operations on the polynomial through a function's values at the nodes.
struct Collocation {
  Column nodes;
  Column weights;
  /// Dot products with these give the values at s = -1 and s = 1.
  Column at_begin;
  Column at_end;
  /// From values to Legendre coefficients, and back.
  Square to_legendre;
  Square from_legendre;
  /// From Legendre coefficients to those of powers of s. Going there straight from the values
  /// would lose four digits.
  Square legendre_to_powers;
  /// From values to values: d/ds, and one and two integrals from s = -1.
  Square derivative;
  Square integral;
  Square double_integral;
};

[[nodiscard]] const Collocation& collocation();

}  // namespace pmsurvey::numerics
