ports: 16
forwardTries: 3
pattern: saturated
slots: 4000
warmUpSlots: 1000
