# yaml-language-server: $schema=schema.json
# An OpCut switch that decides its own slots. The host moves its pipeline depth as the load rises and falls.
version: 1
name: depth
link: serial:heddle.tty?baud=921600

board:
  ports: 8
  lineRate: 2500kbps
  cell: 125B
  frame: 20ms # 50 slots
  queue: 1kB
  wdmSwitch:
    stampBits: 8
    inputSlots: 3 # stages of 1 and 2 slots
    hasDepthStages: true
    rounds: 1

control:
  wdm:
    pattern: ramp # flood collapses cut-through
    parameters:
      loadSlots: 100
      holdSlots: 100
      upPercent: 75
      downPercent: 68
