version: 1

# Per law: the share by which a value may miss, on top of what the rounding of its printed operands explains.
# A law that learns a factor from its series widens this to the series' own scatter.
slack:
  torque-force: 0.035
  ring-torque: 0.025
  pressure-ratio: 0.045
  screw-force: 0.06
  screw-torque: 0.06
  friction: 0.07
  screw-limit: 0.02
  mass-volume: 0.55
  hub-factor: 0.012
  preload: 0.04
  tightening: 0.045
  example-diameter: 0.005
  example-factor: 0.012
  # A value that no law confirms may lie this far outside its neighbours.
  rising: 0.45
  # A rough law (screw-force, screw-torque, friction) is reported without a second witness from this departure on.
  rough: 0.25
  # Inside a run of failures, a row this far from the rows around it gets a finding of its own.
  run-outlier: 0.2

repair:
  # A smaller departure may be the maker's own rounding or misprint, so it is flagged and never repaired.
  least_change: 0.06
