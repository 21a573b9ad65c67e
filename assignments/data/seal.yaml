given:
  seal_f:
    about: daughters per female in four years
    value: [0, 1.26, 2.0]
  seal_s:
    about: share that survives four years
    value: [0.614, 0.808, 0.808]
