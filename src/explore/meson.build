explore_sources = files(
  'opening.c',
  'snapshot.c',
  'worker.c',
  'tasks/elsewhere.c',
  'tasks/equilibria.c',
  'tasks/focus.c',
  'tasks/limit-set.c',
  'tasks/one-parameter.c',
  'tasks/populations.c',
  'tasks/runs.c',
  'tasks/store.c',
  'tasks/strip.c',
  'tasks/task.c',
  'tasks/two-parameters.c',
)

explore_dep = declare_dependency(
  link_with: static_library('explore', explore_sources, c_pch: gio_pch, dependencies: work_dep),
  dependencies: work_dep,
)
