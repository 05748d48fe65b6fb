# Each wavelength converts to each other with probability 0.3.
fibres: 4
wavelengths: 4
density: 0.3
delaySlots: 20
