unit_tests += files(
  'test-agreement.c',
  'test-characteristic.c',
  'test-csv.c',
  'test-latex.c',
  'test-wording.c',
)
