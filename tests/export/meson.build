unit_tests += files('test-export.c', 'test-figure-command.c', 'test-movie-encoding.c', 'test-scenes.c')
