tests_dep = declare_dependency(include_directories: include_directories('..'), dependencies: export_dep)

support_sources = files('figures.c', 'generated.c', 'support.c')

support_dep = declare_dependency(
  link_with: static_library('support', support_sources, dependencies: tests_dep),
  dependencies: tests_dep,
)
