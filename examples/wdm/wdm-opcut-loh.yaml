# Try "variant: v1".
fibres: 8
wavelengths: 4
load: 0.9
