tests_dep = declare_dependency(include_directories: include_directories('..'), dependencies: explore_dep)

support_dep = declare_dependency(
  link_with: static_library('support', 'support.c', 'generated.c', dependencies: tests_dep),
  dependencies: tests_dep,
)
