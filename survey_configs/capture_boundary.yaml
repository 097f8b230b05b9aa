# Which encounters of equal masses radiate enough to leave the pair bound?
#
#   pmsurvey-plot map capture_boundary.h5 --column outcome
#   pmsurvey refine capture_boundary.h5 --on outcome -o closer.yaml
#
# The quadrupole formula puts the boundary at b = (340 pi nu/3)^(1/7) v^(-9/7), with nu = 1/4.
name: capture_boundary
grid:
  v_infinity: {from: 0.001, to: 0.03, count: 40, spacing: log}
  mass_ratio: 1
  impact_parameter: {from: 100, to: 30000, count: 60, spacing: log}
waveform:
  order: none
store: []
