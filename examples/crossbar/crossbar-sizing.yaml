load: 0.9
lossTarget: 1.0e-9
memoryAccessNanoseconds: 10
cellBytes: 64
lineGbps: 2.48
