bench_dep = declare_dependency(
  link_with: static_library('bench', 'bench.c', dependencies: tests_dep),
  dependencies: support_dep,
)

# The benchmarks that need nothing but the harness, in the order of the table.
benchmarks = [
  'bench-model',
  'bench-flow',
  'bench-stability',
  'bench-cycles',
  'bench-chart',
  'bench-snapshot',
  'bench-first-picture',
  'bench-drawing',
]

foreach name : benchmarks
  program = executable(name, name + '.c', dependencies: bench_dep)
  benchmark(name, program, env: test_env, timeout: 900)
endforeach

# The linker routes the integrator's calls of f through the benchmark, which can then compile it in.
benchmark(
  'bench-integration',
  executable(
    'bench-integration',
    'bench-integration.c',
    dependencies: bench_dep,
    link_args: '-Wl,--wrap=hs_field_eval',
  ),
  args: files('peer-desolve.R'),
  env: test_env,
  timeout: 900,
)

benchmark(
  'bench-window',
  executable(
    'bench-window',
    'bench-window.c',
    dependencies: [bench_dep, window_test_dep],
    build_by_default: false,
  ),
  env: test_env,
  timeout: 900,
)
