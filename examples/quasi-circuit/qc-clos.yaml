# Sixteen ports. Try splitting: per-pair, or an innerCapacity that is too small.
edgePorts: 4
edgeSwitches: 4
capacity: 64
