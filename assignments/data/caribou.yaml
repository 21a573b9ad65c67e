given:
  caribou_f:
    about: daughters per cow in two years
    value: [0, 0.2, 0.9, 0.9, 0.9, 0.8, 0.3]
  caribou_s:
    about: share that survives two years
    value: [0.3, 0.7, 0.9, 0.9, 0.9, 0.6, 0]
