ports: 64
slotNanoseconds: 50
roundNanoseconds: 100
