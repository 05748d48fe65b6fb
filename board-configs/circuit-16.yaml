# yaml-language-server: $schema=schema.json
# A 16-port optical circuit switch on a serial line.
version: 1
name: demo

# For a real board, name its port: serial:/dev/ttyUSB0?baud=921600
# `heddle emulate` makes a pty and links this path to it.
link: serial:heddle.tty?baud=921600

board:
  ports: 16
  lineRate: 10Gbps
  cell: 512B
  frame: 20ms
  speedup: 1.5 # pays for the reconfigurations and for the slots that a schedule cannot fill
  queue: 250MB # for each input and output: ten frames at the line rate
  circuit:
    reconfig: 40us # all ports are dark for this long before each configuration
    tableDepth: 64

control:
  circuit:
    algorithm: auto
    guaranteedLoad: 100% # refuse to start unless a proven planner can carry the full line rate

# With no `mqtt.url`, Heddle runs a broker of its own on 127.0.0.1:1883.
# mqtt:
#   url: mqtts://broker.example:8883
#   username: heddle
#   passwordEnv: HEDDLE_MQTT_PASSWORD

emulator:
  traffic:
    workload: sparse-skewed
    load: 0.8
    framesPerMatrix: 25
