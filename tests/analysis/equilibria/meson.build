unit_tests += files('test-equilibria.c')
