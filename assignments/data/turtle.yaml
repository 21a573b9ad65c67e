given:
  turtle_nesting:
    about: eggs laid on your beach, as a multiple of the table's
    value: 1
    vary: {min: 0.7, max: 1.5, step: 0.002}
