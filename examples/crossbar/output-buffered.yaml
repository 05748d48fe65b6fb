# Theory gives a mean delay of 1.875 slots.
ports: 16
load: 0.8
slots: 5000
