# Four stages hold 255 packets from four inputs.
inputs: 4
buffer: 255
traffic:
  random: { slots: 20000, seed: 1 }
