# As many delay lines as in the example of augment-to-full, but shared.
fibres: 8
wavelengths: 8
distance: 2
delayLines: 16
burstSlots: 5
