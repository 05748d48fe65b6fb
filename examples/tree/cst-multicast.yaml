leaves: 8
multicasts:
  - { source: 0, destinations: [1, 2] }
  - { source: 3, destinations: [4, 5, 6] }
