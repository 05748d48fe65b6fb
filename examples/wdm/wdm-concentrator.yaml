# 168 crosspoints into the delay lines, in place of 210.
fibres: 4
wavelengths: 4
delayLines: 3
