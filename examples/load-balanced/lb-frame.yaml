# Flow 0 may send two cells in a frame, so its third is refused.
ports: 2
frameSlots: 4
flows: 0>1@1/2 1>0,1@1/2
arrivals: [[0, 1], [0, null], [0, 1]]
