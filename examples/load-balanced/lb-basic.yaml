# Traffic in step with the cycle gets 1/N. With `spreading: random` it gets all that it offers.
ports: 8
pattern: in-step
slots: 4000
