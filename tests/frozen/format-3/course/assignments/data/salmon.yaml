given:
  salmon_start:
    about: females put into each class in year 0
    value: 1000
    vary: {min: 200, max: 5000, step: 20}
