analysis_sources += files('bogdanov-takens.c', 'hopf.c')
