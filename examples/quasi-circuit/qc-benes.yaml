# 256 ports of OC-192. With `capacity` in place of the last three keys, the switch is run.
ports: 256
lineRateGbps: 9.58464
frameMicroseconds: 125
cellBytes: 64
