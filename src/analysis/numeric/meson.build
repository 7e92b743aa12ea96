analysis_sources += files('budget.c', 'continuation.c', 'linear.c', 'lu.c', 'polygon.c')
