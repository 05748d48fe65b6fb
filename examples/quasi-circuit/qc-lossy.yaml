# An OC-48 link, in bits a frame.
capacity: 292320
peak: 12000
mean: 1000
risk: 1.0e-9
