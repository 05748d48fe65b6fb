# yaml-language-server: $schema=schema.json
# An optical circuit switch as they are built: 32 ports, no speedup, and a reconfiguration that takes 1% of the frame.
# Compare the policies on it: heddle simulate board-configs/optical-32.yaml --policies --svg policies.svg
version: 1
name: optical
link: tcp://127.0.0.1:7420

board:
  ports: 32
  lineRate: 100Gbps
  cell: 1500B
  frame: 3ms
  queue: 100MB # for each input and output: under three frames at the line rate
  circuit:
    reconfig: 30us
    tableDepth: 64

emulator:
  bankSize: 64KiB
  messageSize: 4KiB
