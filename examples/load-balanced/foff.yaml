ports: 8
pattern: bursty
slots: 4000
drain: true
