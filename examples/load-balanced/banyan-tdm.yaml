ports: 4
