# Try "wiring: fixed".
ports: 16
load: 0.9
