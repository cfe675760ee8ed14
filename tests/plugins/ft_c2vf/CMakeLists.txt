vfnav_tests(ft_c2vf
  fixed_power_test.cpp
  paper_runs_test.cpp
  propositions_test.cpp
  reference_test.cpp)
