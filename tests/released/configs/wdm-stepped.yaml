# yaml-language-server: $schema=schema.json
# A WDM switch of 3 fibres of 4 wavelengths, slowed until the host can set every converter, gate and delay line.
version: 1
name: stepped
link: serial:heddle.tty?baud=921600

board:
  ports: 12 # channels
  lineRate: 400kbps
  cell: 125B
  frame: 20ms # 8 slots
  queue: 1kB
  wdmSwitch:
    wavelengths: 4
    distance: 1
    sharedLines: 2 # docs/wdm.md gives the sizes for each other scheduler
    aheadSlots: 32 # at least the slots of leadFrames + 1 frames, or it runs slower

control:
  wdm:
    design: segment-expanding
    windowSlots: 200

commands:
  enabled: true

emulator:
  traffic:
    load: 0.5
