project(
  'hopfscotch',
  'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu17', 'warning_level=2', 'buildtype=debugoptimized'],
)

app_id = 'io.github.hopfscotch.Hopfscotch'

fs = import('fs')
gnome = import('gnome')
i18n = import('i18n')
cc = meson.get_compiler('c')

add_project_arguments(
  cc.get_supported_arguments(
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wwrite-strings',
    '-fcx-fortran-rules',
    '-fno-math-errno',
  ),
  # The oldest supported releases, those of Debian 12: newer API is an error everywhere.
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  '-DGETTEXT_PACKAGE="@0@"'.format(meson.project_name()),
  '-DG_LOG_DOMAIN="Hopfscotch"',
  '-DHAVE_INLINE',
  '-D_GNU_SOURCE',
  language: 'c',
)

m_dep = cc.find_library('m')
gio_dep = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
gsl_dep = dependency('gsl', version: '>= 2.7', include_type: 'system')
json_dep = dependency('json-glib-1.0', include_type: 'system')
cairo_dep = dependency('cairo', version: '>= 1.16', include_type: 'system')
pango_dep = dependency('pangocairo', include_type: 'system')
gtk_dep = dependency('gtk4', version: '>= 4.8', include_type: 'system')
adwaita_dep = dependency('libadwaita-1', version: '>= 1.2', include_type: 'system')
sourceview_dep = dependency('gtksourceview-5', include_type: 'system')
md4c_dep = dependency('md4c', include_type: 'system')

subdir('data')
subdir('ui')
subdir('src')

cli = executable('hopfscotch-cli', cli_sources, dependencies: export_dep, install: true)
app = executable('hopfscotch', 'src/app/main.c', dependencies: app_dep, install: true)

# With this beside it, a program that is not installed finds the manual.
manual_note = ['echo', meson.project_source_root() / 'docs']
configure_file(output: 'manual-folder', command: manual_note, capture: true)

subdir('po')
subdir('tests')

icon_cache_tools = ['gtk4-update-icon-cache', 'gtk-update-icon-cache']
gnome.post_install(
  glib_compile_schemas: true,
  gtk_update_icon_cache: find_program(icon_cache_tools, required: false).found(),
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found(),
)
