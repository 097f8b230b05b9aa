# A million eccentric orbits and fly-bys, to fit or interpolate their radiated energy and recoil.
# This one is for a cluster. Ask for its cost first, and set the slurm block to suit your site:
#
#   pmsurvey check survey_configs/cluster_population.yaml
#   pmsurvey submit survey_configs/cluster_population.yaml
name: cluster_population
sample:
  eccentricity: {from: 0, to: 2}
  mass_ratio: {from: 1, to: 100, spacing: log}
  velocity: {from: 0.02, to: 0.3, spacing: log}
  count: 1048576
  seed: 1
stop:
  orbits: 1000
store: []
slurm: {nodes: 4, tasks_per_node: 32, time: "02:00:00"}
