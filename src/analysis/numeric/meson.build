analysis_sources += files('budget.c', 'continuation.c', 'hessenberg.c', 'linear.c', 'lu.c', 'polygon.c')
