given:
  caribou_f:
    about: daughters per cow in two years
    value: [0, 0.2, 0.9, 0.9, 0.9, 0.8, 0.3]
    vary:
      min: [0, 0.1, 0.7, 0.8, 0.8, 0.6, 0.1]
      max: [0, 0.5, 1.0, 1.0, 1.0, 0.9, 0.5]
      step: 0.05
  caribou_s:
    about: share that survives two years
    value: [0.3, 0.7, 0.9, 0.9, 0.9, 0.6, 0]
    vary:
      min: [0.15, 0.6, 0.8, 0.8, 0.75, 0.4, 0]
      max: [0.75, 0.9, 0.95, 0.95, 0.95, 0.7, 0]
      step: 0.05
