ports: 4
banksPerPort: 4
load: 0.7
slots: 4000
