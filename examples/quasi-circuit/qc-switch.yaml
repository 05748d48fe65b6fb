# Eight ports of 100 cells a frame, booked in full by seeded flows.
kind: load-balanced
ports: 8
capacity: 100
