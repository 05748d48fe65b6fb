# yaml-language-server: $schema=schema.json
# An iSLIP switch that decides every slot itself. The host sets its parameters and replays its trace.
# For a study: heddle simulate board-configs/crossbar-islip.yaml --schedulers islip,pim,fifo-hol --svg delay.svg
version: 1
name: islip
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
    design: islip # or pim, rrm, drrm, wavefront, mwm, cioq, knockout or any other switch of `heddle list`
    parameters:
      ports: 6
      rounds: 4
      queueCells: 32
    pattern: random # islip-trap raises the lock-up alarm, and `heddle ctl tune choice random` clears it
    windowSlots: 200

commands:
  enabled: true

emulator:
  messageSize: 1KiB
