given:
  owl_f:
    about: daughters per female in a year
    value: [0, 0, 0.33]
  owl_s:
    about: share that survives a year
    value: [0.18, 0.71, 0.94]
