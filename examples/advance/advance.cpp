// Integrates one eccentric binary, and compares its periastron advance with Einstein's formula.
#include <iostream>
#include <numbers>

#include <pmsurvey/point/simulate.hpp>

int main() {
  namespace point = pmsurvey::point;

  const point::Parameters binary{.eccentricity = 0.5, .mass_ratio = 3, .velocity = 0.02};
  point::Settings settings;
  settings.orbits = 2;

  const point::Result result = point::simulate(binary, settings);
  if (result.status != point::Status::done) {
    std::cerr << result.message << '\n';
    return 1;
  }

  // The advance an orbit is 6 pi M/p, where the semi-latus rectum is p = (1 + e)^2 M/v^2.
  const double root_of_m_over_p = binary.velocity / (1 + binary.eccentricity);
  const double einstein = 6 * std::numbers::pi * root_of_m_over_p * root_of_m_over_p;

  std::cout << "periastron advance: " << result.observables.periastron_advance << '\n'
            << "Einstein's formula: " << einstein << '\n'
            << "radiated energy: " << result.observables.radiated_energy << '\n';
}
