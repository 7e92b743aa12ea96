analysis_sources += files(
  'beta-map.c',
  'region-portraits.c',
  'saddle-antisaddle.c',
  'site-location.c',
  'unfolding.c',
)
