# Output delay lines of up to 2 slots. Try "policy: jsq", or "trace: true".
fibres: 8
wavelengths: 8
distance: 2
delaySlots: 2
burstSlots: 5
