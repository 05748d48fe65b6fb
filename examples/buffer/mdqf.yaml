# The worst known requests draw 115 bytes from one queue; the bound allows 126.
queues: 128
blockBytes: 16
pattern: shrinking-set
