analysis_sources += files(
  'critical-cycle.c',
  'curve-ends.c',
  'curve-orbits.c',
  'curve-search.c',
  'curve-starts.c',
  'curve-tracer.c',
  'cycle-regions.c',
  'extrapolation.c',
)
