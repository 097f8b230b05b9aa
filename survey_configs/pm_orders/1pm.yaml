# What does each post-Minkowskian order add? One of four surveys of the same points:
# see ../README.md.
# The O(G) force with the leading waveform.
name: 1pm
grid:
  eccentricity: [0, 0.5, 3]
  mass_ratio: 1
  velocity: {from: 0.03, to: 0.2, count: 12, spacing: log}
dynamics: 1pm
waveform:
  order: lo
