# For "heddle solve slepian-duguid": no slot is free at both ports, so two slots trade connections.
slotTable:
  - [0, null, 1]
  - [null, 2, null]
add: [2, 2]
