unit_tests += files('draw/test-layout.c', 'panels/test-panels.c', 'draw/test-ticks.c')
