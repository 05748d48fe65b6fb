# yaml-language-server: $schema=schema.json
# A crossbar that plays a table of 64 slots round and round. Try: heddle ctl reserve 2 5 1/8
version: 1
name: reserved
link: serial:heddle.tty?baud=921600

board:
  ports: 8
  lineRate: 10Gbps
  cell: 64B
  frame: 20ms
  queue: 16MB
  slotTable:
    slots: 64

control:
  reservations:
    # Only reserved pairs are served. This takes half of each port, and leaves the rest to be reserved.
    everyPair: 1/16
    flows:
      - { input: 0, output: 3, rate: 1/4, burstCells: 4, maxDelayMicroseconds: 2 }

commands:
  enabled: true

emulator:
  traffic:
    load: 0.06 # no pair passes its rate
