# yaml-language-server: $schema=schema.json
# A small FPGA test rig whose ports switch one circuit at a time. A reconfiguration blocks that circuit's two ports.
# Its lines are slow enough for `heddle simulate --follow-cells` to follow every cell quickly.
version: 1
name: per-port
link: serial:heddle.tty?baud=460800

board:
  ports: 8
  lineRate: 10Mbps
  cell: 64B
  frame: 20ms
  speedup: 2.25 # list scheduling is proven to need 2, and the reconfigurations take the rest
  queue: 256KiB
  circuit:
    reconfig: 100us
    switching: per-port
    tableDepth: 10 # circuits for each input

emulator:
  bankSize: 512B
  messageSize: 128B
  traffic:
    workload: weighted-perms
    framesPerMatrix: 25
