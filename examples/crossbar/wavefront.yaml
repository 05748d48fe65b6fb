ports: 8
sweep: wrapped
load: 0.9
slots: 4000
