# An access lasts four blocks. The block that arrives in each slot names the slot in which it leaves.
lineRateGbps: 40
accessNs: 50
blockBytes: 64
departures: [4, 8, 5, 9, 10, 12, null, 11]
