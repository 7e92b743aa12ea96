unit_tests += files('test-homoclinics.c')
