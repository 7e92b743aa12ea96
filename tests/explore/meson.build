unit_tests += files(
  'test-focus.c',
  'test-opening.c',
  'test-populations.c',
  'test-stimuli.c',
  'test-store.c',
  'test-totals.c',
)

wrapped = [
  'g_array_unref',
  'g_async_queue_pop',
  'g_async_queue_push',
  'g_async_queue_timeout_pop',
  'g_async_queue_try_pop',
  'g_atomic_rc_box_release_full',
  'g_byte_array_unref',
  'g_mutex_lock',
  'g_mutex_unlock',
  'g_object_unref',
  'g_ptr_array_unref',
  'g_thread_pool_free',
  'g_thread_pool_new',
  'g_thread_pool_push',
]
test_worker = executable(
  'test-worker',
  ['glib-ordering.c', 'test-worker.c'],
  dependencies: support_dep,
  link_args: '-Wl,--wrap=' + ',--wrap='.join(wrapped),
)
test(
  'test-worker',
  test_worker,
  env: test_env,
  protocol: 'tap',
  suite: ['unit', 'threads'],
  timeout: 600,
)
