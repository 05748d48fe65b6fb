# Try "stages: p-islip", and see wastedGrants.
ports: 16
depth: 2
load: 0.9
