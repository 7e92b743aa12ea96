unit_tests += files('test-angles.c', 'test-elimination.c', 'test-equilibria.c')
