foreach name : ['test-editor', 'test-portal']
  test(
    name,
    executable(name, name + '.c', dependencies: window_test_dep),
    env: test_env,
    protocol: 'tap',
    suite: 'window',
    timeout: 900,
  )
endforeach
