# No cell lags behind the output-buffered switch. Try "speedup: 1".
ports: 8
speedup: 2
pattern: bursty
load: 0.9
slots: 4000
