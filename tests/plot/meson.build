unit_tests += files('test-layout.c', 'test-panels.c', 'test-ticks.c')
