# yaml-language-server: $schema=schema.json
# A load-balanced router of four racks, on a serial line. Try `heddle demo --config` on it, and pull a card.
version: 1
name: chassis
link: serial:heddle.tty?baud=921600

board:
  ports: 16 # the card slots: racks × cardsPerRack
  lineRate: 6.5536Mbps # 128 cells a frame, which is slow enough for the emulator to move every one
  cell: 64B
  frame: 10ms # how often the board reports its parts
  queue: 8KiB
  chassis:
    racks: 4
    cardsPerRack: 4
    switches: 8 # a full chassis needs 4, any population at most cardsPerRack + racks - 1, and one is spare
    slices: 4
    spareSlices: 1
    settle: 8ms # how long a mirror takes to move
    drills: true # `heddle ctl pull` and the dashboard can take parts out

control:
  chassis:
    construction: auto # or a published one: slepian-duguid, birkhoff

commands:
  enabled: true # for the drills

emulator:
  banks: 3 # with a spare bank, an epoch is pushed as soon as it is planned
  traffic:
    load: 0.8
  # faults:
  #   chassis:
  #     - { frame: 200, action: pull, part: card, number: 1, place: 2 }
  #     - { frame: 400, action: pull, part: switch, number: 0 }
