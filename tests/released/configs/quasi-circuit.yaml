# yaml-language-server: $schema=schema.json
# An 8-port Benes quasi-circuit switch. Try: heddle ctl reserve 2 5 1/8
version: 1
name: quasi
link: serial:heddle.tty?baud=921600

board:
  ports: 8
  lineRate: 100Mbps
  cell: 250B
  frame: 20ms # 1,000 cells
  queue: 250kB
  quasiCircuit:
    innerCells: 1004 # shared toggles need N - log N - 1 more than the line

control:
  quasiCircuit:
    # With an overflowRisk, such as 1.0e-6, flows that state a mean may overbook a port.
    flows:
      - { input: 0, output: 3, rate: 1/2 }
      - { input: 1, output: 3, rate: 1/4 }
      - { input: 1, output: 6, rate: 1/100, count: 60 }

commands:
  enabled: true

emulator:
  traffic:
    load: 0.8 # of each pair's policer rate
