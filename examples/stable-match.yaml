# How long each pair's oldest data has waited; 0 means that nothing waits.
ages:
  - [9, 8, 0]
  - [7, 0, 2]
  - [0, 6, 5]
linksPerPort: 1
