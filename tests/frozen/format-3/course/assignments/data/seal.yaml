given:
  seal_f:
    about: daughters per female in four years
    value: [0, 1.26, 2.0]
    vary: {min: [0, 0.7, 1.2], max: [0, 1.8, 2.6], step: 0.02}
  seal_s:
    about: share that survives four years
    value: [0.614, 0.808, 0.808]
    vary: {min: [0.4, 0.65, 0.6], max: [0.75, 0.9, 0.85], step: 0.01}
