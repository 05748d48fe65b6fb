# A 100 Gb/s line on DDR3-1600K chips. Add blockBytes to fix the block instead of choosing k.
lineRateGbps: 100
queues: 1000
roundTripMs: 200
chip: { pins: 4, burstWords: 8, clockNs: 1.25, pinGbps: 1.6, pinGbit: 0.25 }
plan: { accesses: 4, bursts: 2, accessNs: 55.6 }
