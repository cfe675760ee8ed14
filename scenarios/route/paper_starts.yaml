# The paper's comparison (its car, goal, arrival rule and 1000 starts), with route and precise.
version: 1
scenario: ../paper/comparison.yaml
cases: ../paper/paper_starts.csv
variants:
  ft_c2vf + saturation_free: {}
  ft_c2vf + precise: {law: precise}
  route + saturation_free: {field: route}
  route + precise: {field: route, law: precise}
