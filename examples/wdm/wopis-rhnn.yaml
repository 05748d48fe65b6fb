# One slot. Without "packets" it runs under traffic.
fibres: 3
wavelengths: 2
middles: 3
innerWavelengths: 4
delayLines: 2
packets:
  - { port: 0, element: 0, output: 1 }
  - { port: 0, element: 1, output: 2 }
  - { port: 1, element: 0, output: 1, priority: 1 }
  - { port: 1, element: 1, output: 1, priority: 1 }
  - { port: 2, element: 1, output: 1, priority: 1 }
