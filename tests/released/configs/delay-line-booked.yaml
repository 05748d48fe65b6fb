# yaml-language-server: $schema=schema.json
# A line that holds each booked slot for up to 7 slots, in any order. Try: heddle ctl book 2 6
version: 1
name: booked
link: serial:heddle.tty?baud=921600

board:
  ports: 2
  lineRate: 100Mbps
  cell: 1000B
  frame: 20ms # 250 slots
  queue: 250kB
  interchange:
    kind: cantor
    slots: 8
    maxDelay: 7

control:
  interchange:
    places: [5, 1, null, 3, null, 12, null, 8] # a place past 7 is in the next cycle

commands:
  enabled: true
