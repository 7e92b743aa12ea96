unit_tests += files('test-branches.c', 'test-cycles-against-runs.c', 'test-orbits.c', 'test-symmetry.c', 'test-identical-patches.c')
unit_tests += files('test-generated-cycles.c')
