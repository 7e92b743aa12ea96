config = configuration_data()
config.set_quoted('HS_APP_ID', app_id)
config.set_quoted('HS_VERSION', meson.project_version())
config.set_quoted('HS_DATA_DIR', get_option('prefix') / get_option('datadir'))
config.set_quoted('HS_LOCALE_DIR', get_option('prefix') / get_option('localedir'))
configure_file(output: 'config.h', configuration: config)

gio_pch = meson.project_source_root() / 'build-aux/headers/precompiled-gio.h'
adwaita_pch = meson.project_source_root() / 'build-aux/headers/precompiled-adwaita.h'

base_dep = declare_dependency(
  include_directories: include_directories('.'),
  dependencies: [m_dep, gio_dep, gsl_dep],
)

# Each folder includes only those above it in this list.
subdir('model')
subdir('analysis')
subdir('work')
subdir('explore')
subdir('report')
subdir('plot')
subdir('export')
subdir('cli')
subdir('app')
