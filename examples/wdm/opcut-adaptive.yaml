# The load rises and falls, and the depth follows.
ports: 16
rounds: 1
load: [0.3, 0.9, 0.9, 0.5]
slots: 4000
