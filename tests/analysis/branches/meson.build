unit_tests += files('test-cross-check.c', 'test-special-points.c', 'test-sweep.c')
