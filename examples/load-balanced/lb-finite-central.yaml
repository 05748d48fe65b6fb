ports: 16
binCells: 15
inputQueues: 4
pattern: pareto
slots: 4000
