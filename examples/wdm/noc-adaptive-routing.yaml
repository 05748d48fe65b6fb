# Both ways are shortest, and going straight on needs one turn fewer.
topology: { kind: mesh, width: 3, height: 3 }
at: 1,1
inPort: west
destination: 2,2
