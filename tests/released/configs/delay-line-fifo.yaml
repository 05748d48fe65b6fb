# yaml-language-server: $schema=schema.json
# A FIFO of 15 packets, made of eight switches and fibre. The host replays the state of every switch.
version: 1
name: fibre-fifo
link: serial:heddle.tty?baud=8000000

board:
  ports: 2
  lineRate: 10Gbps
  cell: 64B
  frame: 20ms
  queue: 1MB
  supervised:
    sram: 64KiB
    traceWords: 2048

control:
  supervised:
    design: sdl-fifo # or any other queue of docs/delay-line.md
    parameters:
      buffer: 15
    pattern: random
    windowSlots: 100

emulator:
  messageSize: 1KiB
  # faults:
  #   supervised: { kind: wrong-switch, slot: 50 }
