given:
  medfly_births:
    about: a, b and c of the birth function
    value: [3.05, 32, 0.12]
  medfly_stage_ends:
    about: age in days at which each stage ends
    value: [10, 20, 80]
  medfly_survival:
    about: share that survives ten days, in each stage
    value: [0.3, 0.6, 0.8]
