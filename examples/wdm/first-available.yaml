# No buffers, and converters whose ranges are uneven.
fibres: 4
wavelengths: 4
conversion: 0-1 0-2 2-3 2-3
