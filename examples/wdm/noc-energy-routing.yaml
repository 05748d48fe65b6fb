# Five hops with no turn cost less than three with one. Try "objective: hops", or "tables: true".
topology: { kind: gaussian, a: 3, b: 4 }
source: 3,3
destination: 1,2
sigma: 0.1
