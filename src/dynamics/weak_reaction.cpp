#include "weak_reaction.hpp"

#include <algorithm>
#include <cmath>

#include "pmsurvey/numerics/collocation.hpp"

namespace pmsurvey::dynamics {
namespace {

// The energy that the quadrupole formula gives from t = 0 on.
// dE/dt = (8/15) nu^2 (12 v^2 - 11 v_r^2)/d^4. Peters and Mathews, Phys. Rev. 131, 435 (1963).
double quadrupole_loss(const Integrator& integrator) {
  const worldline::Worldlines& lines = integrator.worldlines();
  const numerics::Collocation& table = numerics::collocation();
  double total = 0;
  for (std::size_t panel = lines.locate(0); panel < lines.panel_count(); ++panel) {
    for (std::size_t node = 0; node < numerics::node_count; ++node) {
      const State state = lines.on_panel(panel, table.nodes[node]);
      const Vector3 X = state.separation();
      const Vector3 V = state.relative_velocity();
      const double U2 = 1 / dot(X, X);
      total += lines.half_length(panel) * table.weights[node] * U2 * U2 *
               (12 * dot(V, V) - 11 * dot(X, V) * dot(X, V) * U2);
    }
  }
  const double nu = lines.masses()[0] * lines.masses()[1];
  return 8. / 15 * nu * nu * total;
}

}  // namespace

std::optional<StandIn> stand_in(Model model, const Masses& masses, double periastron,
                                double speed) {
  // Below the first size rounding spoils the third digit; at the second it spoils the sixth.
  constexpr double least_reaction = 1e-14;
  constexpr double ample_reaction = 1e-11;
  // Raising nu or the speed changes the ratio by a few times nu v^2 or v^2.
  constexpr double slow = 0.01;
  constexpr double harmless_nu_v2 = 1e-5;

  const double nu = masses[0] * masses[1];
  const double per_nu = speed / (periastron * periastron);
  // A fast fly-by loses nothing by a closer stand-in, so it takes one sooner.
  const double least = speed > slow ? ample_reaction / 2 : least_reaction;
  const double raised =
      std::max(nu, std::min({ample_reaction / per_nu, harmless_nu_v2 / (speed * speed), 0.25}));
  if (model.is_newtonian() || (nu * per_nu >= least && raised < 2 * nu)) {
    return std::nullopt;
  }
  StandIn other;
  other.nu_factor = raised / nu;
  const double heavier = 0.5 + std::sqrt(std::max(0.0, 0.25 - raised));
  other.mass_ratio = std::max(1.0, heavier * heavier / raised);
  const double lacking = std::max(1.0, ample_reaction / (raised * per_nu));
  other.speed_factor = std::clamp(slow * slow / (speed * speed), 1.0, std::pow(lacking, 0.4));
  other.potential_factor = std::sqrt(lacking / std::sqrt(other.speed_factor));
  other.dipole_factor = model.traits().reaction_order == 3 ? other.speed_factor : 1;
  return other;
}

double carried_over_loss(const StandIn& other, double twin_loss, const Integrator& twin,
                         const Integrator& orbit) {
  return twin_loss / quadrupole_loss(twin) * other.dipole_factor * quadrupole_loss(orbit);
}

}  // namespace pmsurvey::dynamics
