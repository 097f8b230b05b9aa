# What does each post-Minkowskian order add? One of four surveys of the same points:
# see ../README.md.
# The O(G^2) force with the next waveform order.
name: 2pm
grid:
  eccentricity: [0, 0.5, 3]
  mass_ratio: 1
  velocity: {from: 0.03, to: 0.2, count: 12, spacing: log}
dynamics: 2pm
waveform:
  order: nlo
