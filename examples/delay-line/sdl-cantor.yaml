# Any distinct departures, on six planes.
maxDelay: 15
traffic:
  random: { slots: 20000, seed: 1 }
