# Three cells make a frame and leave. The other three wait for ever, unless partialFrames says otherwise.
ports: 3
arrivals: [[1, 1, null], [1, 1, null], [1, null, null], [1, null, null]]
