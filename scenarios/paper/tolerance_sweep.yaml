# The paper's convergence time against tolerance. A finite-time method's time levels off.
version: 1
scenario: comparison.yaml
cases: paper_starts.csv
trials: 100
variants:
  ft_c2vf: {}
  cvf: {field: cvf, law: cvf}
  avf: {field: avf, law: avf}
  ft_c2vf at 1 m/s: &constant
    vehicle: {type: unicycle, limits: {min_speed: 1, max_speed: 1, max_yaw_rate: 1, max_curvature: 1}}
  gvf: {<<: *constant, field: gvf, law: gvf}
  ft_gvf: {<<: *constant, field: ft_gvf, law: ft_gvf}
sweep:
  mission.tolerance.position: [0.1, 0.03, 0.01, 0.003, 0.001, 0.0003, 0.0001]
