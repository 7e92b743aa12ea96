unit_tests += files('test-continuation.c', 'test-linear.c')
