# yaml-language-server: $schema=schema.json
# The circuit scheduler on a Benes network. The host routes each matching, and sets all 56 elements.
version: 1
name: benes
link: serial:heddle.tty?baud=2000000

board:
  ports: 16
  lineRate: 10Gbps
  cell: 512B
  frame: 20ms
  speedup: 1.5
  queue: 250MB
  circuit:
    reconfig: 40us
    tableDepth: 52
  fabric:
    # Or crossbar, clos-strict, clos-rearrangeable, cantor or batcher-banyan, which carry any matching;
    # cst or fat-tree, which take rounds; or x2, 2x or banyan, which refuse what blocks.
    kind: benes
    steps: 52 # one for each configuration, or for each round of one

emulator:
  traffic:
    load: 0.8
