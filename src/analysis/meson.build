analysis_sources = []
subdir('numeric')
subdir('flow')
subdir('equilibria')
subdir('spectrum')
subdir('normal-forms')
subdir('branches')
subdir('cycles')
subdir('chart')
subdir('homoclinic')
subdir('cycle-curves')
subdir('unfolding')

analysis_dep = declare_dependency(
  link_with: static_library('analysis', analysis_sources, c_pch: gio_pch, dependencies: model_dep),
  dependencies: model_dep,
)
