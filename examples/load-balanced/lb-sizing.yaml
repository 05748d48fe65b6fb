# The 100 Tb/s router.
groups: 40
cardsPerGroup: 16
lineRateGbps: 160
