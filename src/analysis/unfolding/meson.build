analysis_sources += files(
  'amplitude-portrait.c',
  'amplitude-system.c',
  'beta-map.c',
  'point-search.c',
  'region-portraits.c',
  'saddle-antisaddle.c',
  'sector-portraits.c',
  'sector-unfolding.c',
  'sectors.c',
  'site-location.c',
  'takens-unfolding.c',
  'unfolding.c',
)
