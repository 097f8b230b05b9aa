# What does each post-Minkowskian order add? One of four surveys of the same points:
# see ../README.md.
# The same force and waveform, each completed by post-Newtonian terms.
name: 2pm_pn
grid:
  eccentricity: [0, 0.5, 3]
  mass_ratio: 1
  velocity: {from: 0.03, to: 0.2, count: 12, spacing: log}
dynamics: 2pm+pn
waveform:
  order: nlo+pn
