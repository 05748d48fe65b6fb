ports: 8
pattern: diagonal
load: 0.95
slots: 4000
