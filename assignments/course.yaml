synonyms:
  growing: [grow, grows, growth, increase, increases, increasing, rising, expanding, exploding]
  stable: [steady, constant, stationary, stabilizes, stabilises, unchanged]
  declining: [decline, declines, decrease, decreases, decreasing, shrinking, shrinks, falling,
              dying, dies, dying out, dies out, extinct, extinction]
  cycling: [cycle, cycles, cyclic, periodic, oscillating, oscillates, stable]
  yes: [y, 'true']
  no: [n, 'false']
# What the groups of a labelled answer may be called, from the youngest to the oldest.
labels:
  - [egg, hatchling, newborn, pup, calf, calves, lamb, chick]
  - [young, younger, juvenile, juv]
  - [yearling, subadult, sub adult, young adult]
  - [adult]
  - [old, older, mature, mature adult, old adult]
