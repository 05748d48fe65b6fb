population: [16, 16, 4, 0]
cardsPerGroup: 16
lineRateGbps: 160
