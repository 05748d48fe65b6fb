# yaml-language-server: $schema=schema.json
# Steerable lasers, two to a rack. A reconfiguration blocks only the transmitter, so a receiver never waits.
version: 1
name: per-input
link: tcp://127.0.0.1:7402

board:
  ports: 24
  lineRate: 40Gbps
  cell: 1KiB
  frame: 20ms
  speedup: 1.1 # for each of the two planes
  queue: 1GB
  circuit:
    reconfig: 60us
    planes: 2
    switching: per-input
    tableDepth: 32

control:
  circuit:
    algorithm: auto # the published pair for this fabric is less+bff

emulator:
  bankSize: 16KiB
  messageSize: 4KiB
  traffic:
    framesPerMatrix: 25
