unit_tests += files('test-portrait.c', 'test-simulate.c', 'test-thresholds.c')
