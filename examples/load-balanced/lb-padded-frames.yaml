ports: 8
paddedFrames: 4
load: 0.5
slots: 4000
drain: true
