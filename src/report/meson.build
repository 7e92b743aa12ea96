report_sources = files(
  'csv.c',
  'explanation.c',
  'multipliers.c',
  'remarks.c',
  'status.c',
  'wording.c',
)

report_dep = declare_dependency(
  link_with: static_library('report', report_sources, dependencies: explore_dep),
  dependencies: explore_dep,
)
