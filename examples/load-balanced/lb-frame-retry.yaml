# In overload, the low inputs get the most.
ports: 16
frameSlots: 10
pattern: saturated
slots: 4000
warmUpSlots: 1000
