analysis_sources += files(
  'equilibria.c',
  'interval-search.c',
  'multistart.c',
  'newton.c',
  'root-classification.c',
)
