# The paper's Monte Carlo scenario 1: a car that slows as it nears the goal.
# To compare a field of your own, add a line such as   mine: {field: mine}
version: 1
scenario: comparison.yaml
cases: paper_starts.csv
variants:
  ft_c2vf: {}
  cvf: {field: cvf, law: cvf}
  avf: {field: avf, law: avf}
  graceful: {field: graceful, law: graceful, timeout: 300}   # Nav2's law; not in the paper
