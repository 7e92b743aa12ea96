analysis_sources += files(
  'bifurcation-location.c',
  'branch-continuation.c',
  'defining-equations.c',
  'equilibrium-curve.c',
  'isolas.c',
  'nearest-change.c',
  'nonnegative-part.c',
  'root-tracking.c',
  'stretches.c',
  'sweep-builder.c',
  'sweep.c',
)
