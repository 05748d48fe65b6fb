# yaml-language-server: $schema=schema.json
# fair-frame on a crossbar with a speedup of 2. Each report is a snapshot, and each program the frame's matchings.
version: 1
name: fair-frame
link: serial:heddle.tty?baud=2000000

board:
  ports: 8
  lineRate: 10Gbps
  cell: 64B
  frame: 20ms
  speedup: 2
  queue: 250MB
  roundTable:
    depth: 32
  # To carry the matchings over a fat tree, add:
  # fabric: { kind: fat-tree, rows: 2, steps: 64 }
  # and give the link and the bank room for its settings.

control:
  fairFrame:
    rounds: 16 # at least ports / speedup, since a host is far slower than a slot
    matcher: rmesh-matching # or maximum, maximal or mwm

emulator:
  traffic:
    load: 0.8
