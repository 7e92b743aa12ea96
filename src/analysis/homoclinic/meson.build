analysis_sources += files(
  'homoclinic-continuation.c',
  'homoclinic-ends.c',
  'homoclinic-orbits.c',
  'homoclinic.c',
  'period-extension.c',
)
