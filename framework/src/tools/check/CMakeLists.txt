vfnav_module(check
  arrival.cpp
  contract.cpp
  engine_clauses.cpp
  field_clauses.cpp
  isolation.cpp
  law_clauses.cpp
  probes.cpp
  subject.cpp
  vehicle_clauses.cpp
  PUBLIC scenario
  PRIVATE motion sim)
