export_sources = files(
  'arrangement.c',
  'embed.c',
  'export.c',
  'figure-page.c',
  'figure.c',
  'movie.c',
  'surfaces.c',
)

export_dep = declare_dependency(
  link_with: static_library('export', export_sources, c_pch: gio_pch, dependencies: plot_dep),
  dependencies: plot_dep,
)
