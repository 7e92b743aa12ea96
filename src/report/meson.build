report_sources = files(
  'characteristic-equation.c',
  'chart-tables.c',
  'csv.c',
  'cycle-tables.c',
  'document.c',
  'equilibrium-tables.c',
  'latex-text.c',
  'multipliers.c',
  'normal-forms.c',
  'offers.c',
  'reduction-notes.c',
  'remarks.c',
  'report.c',
  'section.c',
  'status.c',
  'wording.c',
)

report_dep = declare_dependency(
  link_with: static_library('report', report_sources, c_pch: gio_pch, dependencies: [explore_dep, json_dep]),
  dependencies: [explore_dep, json_dep],
)
