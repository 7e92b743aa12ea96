analysis_sources += files('characteristic.c', 'determinant.c', 'events.c', 'factors.c', 'follow.c',
                          'frequencies.c', 'gain.c', 'generator.c', 'hopf.c', 'hunt.c', 'isolas.c',
  'ledger.c',
                          'roots.c', 'special.c', 'spectrum.c', 'steady.c', 'stretches.c',
                          'sweep.c', 'switching.c', 'watch.c', 'winding.c', )
