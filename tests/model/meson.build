unit_tests += files(
  'test-field.c',
  'test-random-expressions.c',
  'reader/test-decode.c',
  'reader/test-diagnostics.c',
  'reader/test-language.c',
  'reader/test-printed.c',
  'reader/test-xppaut.c',
  'typeset/test-typeset.c',
)

# build-aux/fuzz links this with libFuzzer. Compiling it here keeps it in step with the headers.
static_library('fuzz-reader', 'fuzz-reader.c', dependencies: model_dep)
