unit_tests += files('test-spectrum.c', 'test-switching.c')
