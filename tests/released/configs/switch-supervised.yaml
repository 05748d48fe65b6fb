# yaml-language-server: $schema=schema.json
# A four-port load-balanced switch that decides every slot itself. The host admits its flows and replays its trace.
version: 1
name: switch
link: serial:heddle.tty?baud=8000000

board:
  ports: 4
  lineRate: 10Gbps
  cell: 64B
  frame: 20ms
  queue: 1MB
  supervised:
    sram: 1MiB
    traceWords: 2048

control:
  supervised:
    design: lb-guaranteed-rate # or foff, ufs, mailbox or any other scheme of `heddle list`
    parameters:
      ports: 4
      flows: 0>1@1/2 0>2,3@1/4 1>0@2/3 2>1,2@1/4 # input>outputs@rate
      # Memories default to their bounds. These leave room for `heddle ctl admit-flow '3>0@1/4'`.
      flowEntries: 12
      inputCells: 12
      outputCells: 14
    pattern: random
    windowSlots: 250

commands:
  enabled: true # for admitting flows

emulator:
  messageSize: 1KiB
  # faults:
  #   supervised: { kind: wrong-output, slot: 5000 }
