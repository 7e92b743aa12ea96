unit_tests += files('test-budget.c', 'test-continuation.c', 'test-linear.c')
