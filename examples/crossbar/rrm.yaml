# Admissible traffic that holds the pointers in step: the throughput is 1/2.
ports: 2
rounds: 1
pattern: rrm-trap
slots: 1000
