x_test_deps = []
foreach library : ['gtk4-x11', 'x11', 'xtst']
  x_test_dep = dependency(library, required: false, include_type: 'system')
  x_test_deps += x_test_dep.found() ? x_test_dep : disabler()
  if not x_test_dep.found()
    test(
      f'window tests, for lack of @library@',
      find_program('sh'),
      args: ['-c', 'exit 77'],
      suite: 'window',
    )
  endif
endforeach

# For any test that drives the window. Where X11 is lacking, one skipped test stands for them all.
window_test_dep = declare_dependency(
  link_with: static_library(
    'harness',
    'harness.c',
    'harness-input.c',
    'harness-text.c',
    'random-actions.c',
    'presenting/presenter-harness.c',
    dependencies: [support_dep, app_dep.partial_dependency(compile_args: true, includes: true), x_test_deps],
  ),
  dependencies: [support_dep, app_dep, x_test_deps],
)

window_test_env = test_env
window_test_env.set('GSETTINGS_SCHEMA_DIR', meson.project_build_root() / 'data')
window_test_env.set('HOPFSCOTCH', app.full_path())

window_tests = files(
  'test-access.c',
  'test-agreeing.c',
  'test-desktop.c',
  'test-dynamics.c',
  'test-launch.c',
  'test-soak.c',
  'test-why.c',
  'editor/test-editor.c',
  'editor/test-portal.c',
  'export/test-output.c',
  'export/test-styling.c',
  'help/test-help.c',
  'panels/test-choosing.c',
  'panels/test-pages.c',
  'panels/test-unfolding-page.c',
  'presenting/test-playing.c',
  'presenting/test-presenting.c',
)

# There is no session to grant an inhibition, so the test takes the request itself.
window_link_args = {'test-presenting': '-Wl,--wrap=gtk_application_inhibit,--wrap=gtk_application_uninhibit'}

configure_file(output: 'manual-folder', command: manual_note, capture: true)

foreach source : window_tests
  name = fs.stem(source)
  test(
    name,
    executable(name, source, dependencies: window_test_dep, link_args: window_link_args.get(name, [])),
    depends: [app, compiled_schema],
    env: window_test_env,
    protocol: 'tap',
    suite: 'window',
    timeout: 900,
  )
endforeach

executable('screenshots', 'screenshots.c', dependencies: window_test_dep, build_by_default: false)
