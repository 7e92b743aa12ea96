unit_tests += files('test-cycle-curves.c')
