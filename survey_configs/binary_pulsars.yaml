# Do the retarded equations give the periastron advance and the orbital decay of real pulsars?
#
#   pmsurvey query binary_pulsars.h5 --columns "point_index, periastron_advance,
#       -radial_period * frequency_derivative / orbital_frequency AS period_derivative"
#
# The list also holds what is observed: the advance in radians an orbit, and the intrinsic dP/dt
# where the pulsar's distance is known well enough. Its velocity follows from the total mass M and
# the period P by Kepler's law, v = (2 pi G M/(c^3 P))^(1/3) sqrt((1 + e)/(1 - e)).
name: binary_pulsars
points: binary_pulsars.csv
stop:
  orbits: 3
