# A Knockout switch: each output takes three of its eight possible arrivals a slot.
ports: 8
buffer: 26
accepted: 3
traffic:
  random: { slots: 20000, seed: 1 }
