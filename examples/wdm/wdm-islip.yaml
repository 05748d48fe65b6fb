# Try "rounds: 1".
fibres: 4
wavelengths: 4
rounds: 4
delaySlots: 20
