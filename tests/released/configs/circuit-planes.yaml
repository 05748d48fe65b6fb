# yaml-language-server: $schema=schema.json
# Four parallel circuit switches that share each rack's traffic, behind a TCP terminal server.
version: 1
name: planes
link: tcp://127.0.0.1:7401

board:
  ports: 32
  lineRate: 100Gbps
  cell: 1KiB
  frame: 20ms
  speedup: 0.4 # each plane runs at 40 Gb/s
  queue: 2GB
  circuit:
    reconfig: 20us
    planes: 4
    tableDepth: 128

emulator:
  bankSize: 16KiB
  messageSize: 4KiB
  traffic:
    framesPerMatrix: 25
