unit_tests += files(
  'test-cross-check.c',
  'test-special-points.c',
  'test-spectrum.c',
  'test-sweep.c',
  'test-switching.c',
)
