synonyms:
  growing: [grow, grows, growth, increase, increases, increasing, rising, expanding, exploding]
  stable: [steady, constant, stationary, stabilizes, stabilises, unchanged]
  declining: [decline, declines, decrease, decreases, decreasing, shrinking, shrinks, falling,
              dying, dies, dying out, dies out, extinct, extinction]
  cycling: [cycle, cycles, cyclic, periodic, oscillating, oscillates, stable]
  yes: [y, 'true']
  no: [n, 'false']
credit: {coarse: 0.25}
rules: {reciprocal: false}
labels: [[young], [adult], [old]]
