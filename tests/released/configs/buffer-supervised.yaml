# yaml-language-server: $schema=schema.json
# A four-port test rig with everything on it: line cards whose refills the host plans, and a supervised
# buffer that decides every slot itself, while the host sizes it and replays its trace.
version: 1
name: supervised
link: serial:heddle.tty?baud=8000000

board:
  ports: 4
  lineRate: 10Gbps
  cell: 64B
  frame: 20ms
  speedup: 1.25
  queue: 128MB
  circuit:
    reconfig: 20us
    tableDepth: 16
  buffer:
    block: 512B
    dramAccess: 300ns
    head: 4KiB
    tail: 4KiB
    memory: 256MB
  supervised:
    sram: 1MiB
    traceWords: 2048

control:
  supervised:
    design: ecqf # any buffer design of `heddle list`; `heddle explain ecqf` gives its example
    parameters: { queues: 16, blockBytes: 8 } # sizes default to their bounds
    pattern: random
    everySlot: true # hold the buffer still while each window is fetched

emulator:
  messageSize: 1KiB
  # faults:
  #   buffer: { kind: skip-fetch, slot: 5000 }
