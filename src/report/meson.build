report_sources = files(
  'chart-tables.c',
  'csv.c',
  'cycle-tables.c',
  'equilibrium-tables.c',
  'multipliers.c',
  'offers.c',
  'reduction-notes.c',
  'remarks.c',
  'report.c',
  'status.c',
  'wording.c',
)

report_dep = declare_dependency(
  link_with: static_library('report', report_sources, dependencies: [explore_dep, json_dep]),
  dependencies: [explore_dep, json_dep],
)
