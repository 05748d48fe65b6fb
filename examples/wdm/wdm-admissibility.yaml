# Each wavelength and each fibre passes alone, but wavelengths 0 and 1 together overload output 0.
conversion: 1
rates: # by input, wavelength and output
  - [[0.9, 0], [0.8, 0], [0, 0.5], [0, 0.5]]
  - [[0.7, 0], [0.9, 0], [0, 0.5], [0, 0.5]]
