unit_tests += files(
  'test-assign.c',
  'test-builder.c',
  'test-carry-over.c',
  'test-catalog.c',
  'test-format.c',
  'test-lecture.c',
  'test-parameter-view.c',
  'test-round-trip.c',
  'test-save.c',
)
