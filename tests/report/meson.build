unit_tests += files('test-agreement.c', 'test-csv.c', 'test-wording.c')
