# Roy's Table 2.2 has 72.6% of arrivals finding an empty queue.
ports: 16
pps: 2
profile: published
