# The paper's Monte Carlo scenario 2: a unicycle held at 1 m/s.
version: 1
scenario: comparison.yaml
cases: paper_starts.csv
variants:
  ft_c2vf: &constant
    vehicle: {type: unicycle, limits: {min_speed: 1, max_speed: 1, max_yaw_rate: 1, max_curvature: 1}}
  gvf: {<<: *constant, field: gvf, law: gvf}
  ft_gvf: {<<: *constant, field: ft_gvf, law: ft_gvf}
