# Four batches at full load, one random permutation a slot.
ports: 8
reconfigSlots: 4
batchSlots: 256
speedup: 2.25
algorithm: srf
batches: 4
