unit_tests += files(
  'test-chart-curves.c',
  'test-chart-generated.c',
  'test-chart-regions.c',
  'test-homoclinics.c',
  'test-shading.c',
  'test-unfolding.c',
)
