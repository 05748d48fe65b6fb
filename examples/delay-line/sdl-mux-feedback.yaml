# Try [1, 1, 3] with "force: true" to see a collision.
fibres: [1, 2, 3, 6, 10]
traffic:
  random: { slots: 20000, seed: 1 }
