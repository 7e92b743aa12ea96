analysis_sources += files(
  'bogdanov-takens.c',
  'codim2.c',
  'cusp.c',
  'double-hopf.c',
  'fold-hopf.c',
  'generalized-hopf.c',
  'homological.c',
  'hopf.c',
)
