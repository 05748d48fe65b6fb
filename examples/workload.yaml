workload: sparse-skewed
ports: 8
largeFlows: 2
smallFlows: 4
epochCells: 10000
seed: 7
