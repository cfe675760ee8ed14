vfnav_tests(ft_c2vf
  paper_runs_test.cpp
  propositions_test.cpp
  reference_test.cpp)
