# Three links in a row. The last flow does not fit link 1, and the first sends more than it booked.
capacities: [10, 8, 10]
flows:
  - { rate: 4, links: [0, 1], sends: 6 }
  - { rate: 4, links: [1, 2] }
  - { rate: 6, links: [0] }
  - { rate: 1, links: [1, 2] }
