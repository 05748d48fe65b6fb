ports: 8
rounds: 4
load: 0.9
slots: 4000
