# yaml-language-server: $schema=schema.json
# An optical network-on-chip of 4×3 routers, which the host routes around dead links. Try: heddle ctl cut-link 5 1
version: 1
name: chip
link: serial:heddle.tty?baud=921600

board:
  ports: 12 # routers
  lineRate: 1Mbps
  cell: 125B
  frame: 20ms # 20 slots
  queue: 1kB
  chip:
    links: 4
    wavelengths: 4

control:
  chip:
    routing: adaptive # or energy, hops

commands:
  enabled: true

emulator:
  traffic:
    load: 0.3
  chip:
    topology: { kind: mesh, width: 4, height: 3 }
    failures:
      - { link: '1,1.north', frame: 150, until: 750 }
