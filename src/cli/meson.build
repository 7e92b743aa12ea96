cli_sources = files(
  'analyze.c',
  'chart.c',
  'command.c',
  'cycles.c',
  'figure-edits.c',
  'figure.c',
  'main.c',
  'models.c',
  'output.c',
  'simulate.c',
)
