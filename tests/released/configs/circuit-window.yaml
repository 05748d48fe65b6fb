# yaml-language-server: $schema=schema.json
# A 64-port circuit switch with 3 ms frames, behind a PCIe window.
version: 1
name: window

# For a real board, name its BAR or its UIO device: pcie:/sys/bus/pci/devices/0000:01:00.0/resource0
# `heddle emulate` makes this file and plays the board in it.
link: pcie:heddle.window

board:
  ports: 64
  lineRate: 100Gbps
  cell: 512B
  frame: 3ms
  speedup: 2
  queue: 10GB
  circuit:
    reconfig: 3us
    tableDepth: 192

control:
  leadFrames: 5 # frames this short need slack for the host's own stalls, and a bank for each frame of it

emulator:
  banks: 5
  bankSize: 16KiB
  traffic:
    framesPerMatrix: 100
