# One large flow cannot be split, so it gets 1/N.
ports: 8
pattern: one-flow
slots: 4000
