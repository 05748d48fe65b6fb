# Two bursts want one link. Try "contention: drop", or "switching: circuits".
topology: { kind: mesh, width: 3, height: 3 }
contention: delay
messages:
  - { source: "0,0", destination: "2,0", at: 0, ticks: 8 }
  - { source: "1,0", destination: "2,0", at: 3, ticks: 8 }
