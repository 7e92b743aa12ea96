unit_tests += files('test-normal-forms.c')
