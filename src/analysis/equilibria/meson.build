analysis_sources += files(
  'elimination.c',
  'equilibria.c',
  'interval-search.c',
  'krawczyk.c',
  'multistart.c',
  'newton.c',
  'reduced-system.c',
  'root-classification.c',
  'simplification.c',
)
