# yaml-language-server: $schema=schema.json
# The 100 Tb/s load-balanced router: 40 racks of 16 linecards, behind a PCIe window.
version: 1
name: router
link: pcie:heddle.window

board:
  ports: 640
  lineRate: 160Gbps
  cell: 64B
  frame: 5ms
  queue: 8MB
  chassis:
    racks: 40
    cardsPerRack: 16
    switches: 55
    slices: 32
    spareSlices: 1
    settle: 10ms
    drills: true

control:
  leadFrames: 3

commands:
  enabled: true # for the drills

# The emulator walks about 40 cells a frame through the tables, far below the line rate.
emulator:
  banks: 4
  bankSize: 64KiB # a ring fits one program; full tables cross in pieces
  messageSize: 16KiB
