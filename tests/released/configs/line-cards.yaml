# yaml-language-server: $schema=schema.json
# Sixteen line cards with DRAM buffers on an optical circuit switch. This is the board of `heddle demo`.
# The host plans the schedule, each card's refills and its queues' limits together, for every frame.
version: 1
name: demo

# For a real board, name its port: serial:/dev/ttyUSB0?baud=921600
# `heddle emulate` makes a pty and links this path to it.
link: serial:heddle.tty?baud=921600

board:
  ports: 16
  lineRate: 10Gbps
  cell: 512B
  frame: 20ms
  speedup: 2 # a table this shallow leaves room on the line for the refills, and needs the speedup
  queue: 1GB
  circuit:
    reconfig: 40us
    tableDepth: 32
  buffer:
    block: 4KiB # eight cells
    dramAccess: 1.6us # no longer than a block takes to cross the fabric
    head: 60KiB # 16 queues of 7 cells, and one block
    tail: 57KiB
    memory: 1GB

control:
  buffer:
    limits: dynamic # a queue may hold as much as its card has free
    freeMultiple: 1
    wholeBlocks: false # true needs a head cache of only one block

emulator:
  messageSize: 512B
  traffic:
    framesPerMatrix: 25
