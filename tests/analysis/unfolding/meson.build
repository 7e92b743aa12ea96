unit_tests += files('test-sectors.c', 'test-unfolding.c')
