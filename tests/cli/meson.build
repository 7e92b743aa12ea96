test(
  'test-cli',
  executable('test-cli', 'test-cli.c', dependencies: support_dep),
  depends: cli,
  env: test_env,
  protocol: 'tap',
  suite: 'unit',
  timeout: 600,
)
