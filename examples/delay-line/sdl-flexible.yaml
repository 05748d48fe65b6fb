# Any distinct departures, on 76 switches.
maxDelay: 63
traffic:
  random: { slots: 20000, seed: 1 }
