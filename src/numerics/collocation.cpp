#include "pmsurvey/numerics/collocation.hpp"

#include <cmath>
#include <numbers>

namespace pmsurvey::numerics {
namespace {

// The tables are worked out in extended precision, so that each entry is rounded only once.
using Wide = long double;

// P_0(s) to P_last(s), from (n + 1) P_{n+1} = (2 n + 1) s P_n - n P_{n-1}.
template <class T, class Values>
void fill_legendre(T s, Values& values) {
  values[0] = 1;
  values[1] = s;
  for (std::size_t n = 1; n + 1 < values.size(); ++n) {
    const T ratio = static_cast<T>(n) / static_cast<T>(n + 1);
    values[n + 1] = s * values[n] + ratio * (s * values[n] - values[n - 1]);
  }
}

struct WideNode {
  Wide position;
  Wide weight;
};

// Newton's method on P_count, from the cosine estimate of its root.
WideNode wide_node(std::size_t count, std::size_t index) {
  const auto n = static_cast<Wide>(count);
  Wide s = -std::cos(std::numbers::pi_v<Wide> * (static_cast<Wide>(index) + 0.75L) / (n + 0.5L));
  std::vector<Wide> p(count + 1);
  Wide slope = 1;
  for (int step = 0; step < 7; ++step) {
    fill_legendre(s, p);
    slope = n * (p[count - 1] - s * p[count]) / (1 - s * s);
    s -= p[count] / slope;
  }
  return {s, 2 / ((1 - s * s) * slope * slope)};
}

// From the values of P_0, P_1, ... at s, those of their integrals from -1, which are
// (P_{n+1} - P_{n-1})/(2 n + 1) and P_1 + P_0. One term fewer.
std::vector<Wide> integrals(const std::vector<Wide>& p) {
  std::vector<Wide> result{p[1] + p[0]};
  for (std::size_t n = 1; n + 1 < p.size(); ++n) {
    result.push_back((p[n + 1] - p[n - 1]) / static_cast<Wide>(2 * n + 1));
  }
  return result;
}

// Likewise the derivatives, P'_{n+1} = P'_{n-1} + (2 n + 1) P_n.
std::vector<Wide> derivatives(const std::vector<Wide>& p) {
  std::vector<Wide> result{0, 1};
  for (std::size_t n = 1; n + 1 < p.size(); ++n) {
    result.push_back(result[n - 1] + static_cast<Wide>(2 * n + 1) * p[n]);
  }
  return result;
}

Square legendre_powers() {
  Square powers{};
  powers[0][0] = 1;
  powers[1][1] = 1;
  for (std::size_t n = 1; n + 1 < node_count; ++n) {
    const auto order = static_cast<double>(n);
    for (std::size_t k = 0; k <= n + 1; ++k) {
      const double raised = k == 0 ? 0 : powers[n][k - 1];
      powers[n + 1][k] = ((2 * order + 1) * raised - order * powers[n - 1][k]) / (order + 1);
    }
  }
  return powers;
}

Collocation make_collocation() {
  Collocation table{};
  const auto legendre_at = [](Wide s) {
    std::vector<Wide> p(node_count + 2);
    fill_legendre(s, p);
    return p;
  };
  std::array<WideNode, node_count> rule{};
  std::array<std::array<Wide, node_count>, node_count> fit{};
  for (std::size_t k = 0; k < node_count; ++k) {
    rule[k] = wide_node(node_count, k);
    table.nodes[k] = static_cast<double>(rule[k].position);
    table.weights[k] = static_cast<double>(rule[k].weight);
    const std::vector<Wide> p = legendre_at(rule[k].position);
    for (std::size_t n = 0; n < node_count; ++n) {
      fit[k][n] = (static_cast<Wide>(n) + 0.5L) * rule[k].weight * p[n];
      table.to_legendre[k][n] = static_cast<double>(fit[k][n]);
      table.from_legendre[n][k] = static_cast<double>(p[n]);
    }
  }
  // What an operation gives for the polynomial that is 1 at node k and 0 at the others.
  const auto of_node = [&fit](std::size_t k, const std::vector<Wide>& of_legendre) {
    Wide total = 0;
    for (std::size_t n = 0; n < node_count; ++n) {
      total += fit[k][n] * of_legendre[n];
    }
    return static_cast<double>(total);
  };
  for (std::size_t i = 0; i < node_count; ++i) {
    table.at_begin[i] = of_node(i, legendre_at(-1));
    table.at_end[i] = of_node(i, legendre_at(1));
    const std::vector<Wide> p = legendre_at(rule[i].position);
    const std::vector<Wide> slope = derivatives(p);
    const std::vector<Wide> once = integrals(p);
    const std::vector<Wide> twice = integrals(once);
    for (std::size_t k = 0; k < node_count; ++k) {
      table.derivative[k][i] = of_node(k, slope);
      table.integral[k][i] = of_node(k, once);
      table.double_integral[k][i] = of_node(k, twice);
    }
  }
  table.legendre_to_powers = legendre_powers();
  return table;
}

}  // namespace

std::vector<QuadratureNode> gauss_legendre(int count) {
  std::vector<QuadratureNode> rule(static_cast<std::size_t>(count));
  for (std::size_t index = 0; index < rule.size(); ++index) {
    const WideNode node = wide_node(rule.size(), index);
    rule[index] = {static_cast<double>(node.position), static_cast<double>(node.weight)};
  }
  return rule;
}

Column legendre_values(double s) {
  Column values;
  fill_legendre(s, values);
  return values;
}

const Collocation& collocation() {
  static const Collocation table = make_collocation();
  return table;
}

}  // namespace pmsurvey::numerics
