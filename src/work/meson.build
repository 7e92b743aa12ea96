work_sources = files(
  'assign.c',
  'blocks.c',
  'carry-over.c',
  'catalog.c',
  'directive-read.c',
  'directive-write.c',
  'file.c',
  'history.c',
  'language.c',
  'layer.c',
  'lecture.c',
  'model-builder.c',
  'option-read.c',
  'page.c',
  'panel-options.c',
  'panel.c',
  'parameter-view.c',
  'reduce.c',
  'scene.c',
  'settings.c',
  'work.c',
  'write.c',
  'xpp-set.c',
)
work_sources += catalog_resources

work_dep = declare_dependency(
  link_with: static_library('work', work_sources, c_pch: gio_pch, dependencies: analysis_dep),
  dependencies: analysis_dep,
)
