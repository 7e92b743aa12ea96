unit_tests += files(
  'test-branches.c',
  'test-cycles-against-runs.c',
  'test-generated-cycles.c',
  'test-identical-patches.c',
  'test-orbits.c',
  'test-seeds.c',
  'test-symmetry.c',
)
