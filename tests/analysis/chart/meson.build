unit_tests += files(
  'test-chart-curves.c',
  'test-chart-generated.c',
  'test-chart-regions.c',
  'test-shading.c',
)
