ports: 8
pattern: diagonal
slots: 4000
