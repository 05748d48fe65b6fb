# Admissible traffic that holds it at 2/3. Try "choice: random", or "trace: true".
ports: 3
rounds: 3
pattern: islip-trap
slots: 1000
