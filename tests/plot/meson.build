unit_tests += files('draw/test-layout.c', 'draw/test-legibility.c', 'panels/test-options.c', 'panels/test-first-picture.c', 'panels/test-panels.c', 'draw/test-ticks.c')
