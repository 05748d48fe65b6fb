# Dedicated, shared and input delay lines for one loss target.
question: lines
fibres: 4
wavelengths: 4
loss: 0.001
slots: 4000
