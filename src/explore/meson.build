explore_sources = files(
  'assign.c',
  'csv.c',
  'explanation.c',
  'history.c',
  'language.c',
  'multipliers.c',
  'remarks.c',
  'settings.c',
  'snapshot.c',
  'status.c',
  'tasks/along.c',
  'tasks/focus.c',
  'tasks/plane.c',
  'tasks/runs.c',
  'tasks/steady.c',
  'tasks/store.c',
  'tasks/strip.c',
  'tasks/task.c',
  'wording.c',
  'worker.c',
)
subdir('work')

explore_dep = declare_dependency(
  link_with: static_library('explore', explore_sources, dependencies: analysis_dep),
  dependencies: analysis_dep,
)
