# Written by "heddle size buffer".
# sphsd-mirbd has a tail of 487,168 bytes, a head of 797,184 bytes, and a latency of 56,688.64 ns.
version: 1
name: buffer
link: tcp://127.0.0.1:7410 # where the board, or "heddle emulate", listens
board:
  ports: 1
  lineRate: 100Gbps
  cell: 64B
  frame: 20ms
  queue: 1MB
  supervised:
    sram: 2097152B # the budget
control:
  supervised:
    design: sphsd-mirbd
    parameters: { queues: 512, drams: 8, blockBytes: 173 }
