test_env = environment(
  {
    'G_DEBUG': 'fatal-warnings',
    'G_SLICE': 'always-malloc',
    'G_TEST_SRCDIR': meson.current_source_dir(),
    'G_TEST_BUILDDIR': meson.current_build_dir(),
    'HOPFSCOTCH_CLI': cli.full_path(),
    'LC_ALL': 'C.UTF-8',
    'LSAN_OPTIONS': 'print_suppressions=0:suppressions="@0@/support/leaks.supp"'.format(meson.current_source_dir()),
  },
)

subdir('support')

# Each folder adds its GLib test programs to unit_tests, and declares any other test itself.
unit_tests = []
foreach folder : ['model', 'analysis', 'work', 'explore', 'report', 'plot', 'export', 'cli', 'app', 'install']
  subdir(folder)
endforeach

# These go through many models or scenes. They start first, so that no core waits for them at the end.
surveys = [
  'test-chart-generated',
  'test-cross-check',
  'test-cycles-against-runs',
  'test-figure-command',
  'test-generated-cycles',
  'test-identical-patches',
  'test-layout',
  'test-scenes',
  'test-thresholds',
]

foreach source : unit_tests
  name = fs.stem(source)
  test(
    name,
    executable(name, source, dependencies: support_dep),
    depends: cli,
    env: test_env,
    priority: name in surveys ? 1 : 0,
    protocol: 'tap',
    suite: name in surveys ? ['unit', 'survey'] : ['unit'],
    timeout: 600,
  )
endforeach

subdir('bench')
