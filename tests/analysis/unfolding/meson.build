unit_tests += files('test-unfolding.c')
