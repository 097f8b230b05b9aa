# How much faster does an eccentric binary decay than a circular one, and how hard does it recoil?
#
#   pmsurvey-plot map eccentric_inspirals.h5 --column radiated_energy
#   pmsurvey-plot map eccentric_inspirals.h5 --column recoil_velocity --at mass_ratio=3
name: eccentric_inspirals
grid:
  eccentricity: {from: 0, to: 0.9, count: 19}
  mass_ratio: [1, 3, 10]
  velocity: {from: 0.05, to: 0.25, count: 17}
stop:
  orbits: 5
