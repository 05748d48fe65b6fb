# yaml-language-server: $schema=schema.json
# A slow circuit switch for the large flows, beside a packet switch at a tenth of its rate for the rest.
version: 1
name: hybrid
link: tcp://127.0.0.1:7403

board:
  ports: 32
  lineRate: 100Gbps
  cell: 1KiB
  frame: 20ms
  queue: 2GB
  circuit:
    reconfig: 200us
    tableDepth: 32
    packetRate: 10Gbps

control:
  circuit:
    guaranteedLoad: 0% # with no speedup, no planner is proven to carry much: this board is best effort

emulator:
  messageSize: 4KiB
  traffic:
    load: 0.75
    framesPerMatrix: 25
