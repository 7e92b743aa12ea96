unit_tests += files('test-export.c', 'test-figure-command.c', 'test-scenes.c')
