given:
  owl_f:
    about: daughters per female in a year
    value: [0, 0, 0.33]
    vary: {min: 0.25, max: 0.75, step: 0.01}
  owl_s:
    about: share that survives a year
    value: [0.18, 0.71, 0.94]
    vary: {min: [0.12, 0.6, 0.76], max: [0.5, 0.85, 0.95], step: 0.01}
