# yaml-language-server: $schema=schema.json
# Five 2×2 switches with fibre loops that reorder every eight slots. Try: heddle ctl interchange 1,0,3,2,5,4,7,6
version: 1
name: interchange
link: serial:heddle.tty?baud=921600

board:
  ports: 2
  lineRate: 100Mbps
  cell: 250B
  frame: 20ms # 1,000 slots
  queue: 250kB
  interchange:
    slots: 8

control:
  interchange:
    places: [7, 6, 5, 4, 3, 2, 1, 0]

commands:
  enabled: true
