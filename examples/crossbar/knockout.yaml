# Theory gives a loss of 0.0018.
ports: 16
paths: 4
load: 0.9
slots: 5000
