ports: 8
load: 0.9
slots: 4000
