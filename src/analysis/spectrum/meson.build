analysis_sources += files(
  'argument-principle.c',
  'characteristic.c',
  'chebyshev-collocation.c',
  'crossing-frequencies.c',
  'determinant.c',
  'factors.c',
  'loop-gain.c',
  'quasi-polynomial.c',
  'rightmost-roots.c',
  'root-isolation.c',
  'spectrum.c',
  'stability-switches.c',
)
