# Offered everything, it carries about 0.6.
ports: 16
pattern: saturated
slots: 4000
