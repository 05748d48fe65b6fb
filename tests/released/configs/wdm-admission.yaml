# yaml-language-server: $schema=schema.json
# A WDM switch of 4 fibres of 6 wavelengths that counts its rates. The test pattern crowds two wavelengths into
# output 0, which the alarm names. Try: heddle ctl admit-rate 1 4 2 0.2, and then the same for output 0.
version: 1
name: admission
link: serial:heddle.tty?baud=921600

board:
  ports: 24 # channels
  lineRate: 1Mbps
  cell: 125B
  frame: 20ms # 20 slots
  queue: 1kB
  wdmSwitch:
    wavelengths: 6
    distance: 1
    inputSlots: 16
    rounds: 2

control:
  wdm:
    pattern: crowded # random fits

commands:
  enabled: true
