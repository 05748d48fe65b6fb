# yaml-language-server: $schema=schema.json
# An OpCut switch whose pipeline depth follows the load. The host sets its thresholds and replays its trace.
version: 1
name: opcut
link: serial:heddle.tty?baud=8000000

board:
  ports: 6
  lineRate: 10Gbps
  cell: 64B
  frame: 20ms
  queue: 1MB
  supervised:
    sram: 1MiB
    traceWords: 2048

control:
  supervised:
    design: opcut-adaptive # or any other slot scheduler of docs/wdm.md
    parameters:
      ports: 6
      rounds: 2
      stampBits: 6
    pattern: ramp # or random, bursty, hotspot or flood
    windowSlots: 200

commands:
  enabled: true

emulator:
  messageSize: 1KiB
