ports: 8
lineRateGbps: 40
