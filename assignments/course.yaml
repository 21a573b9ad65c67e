introduction: |
  A Leslie matrix $L$ moves a population forward by one time step: $P^{(t+1)} = L\,P^{(t)}$, where
  $P$ counts the females in each of $n$ age groups. The fertility rates $f_1, \dots, f_n$ fill the
  first row of $L$. The survival rates $s_1, \dots, s_{n-1}$ lie just below the diagonal, and
  $s_n$, the share of the oldest group that stays in it, is in the bottom right corner. In the
  long run, each step multiplies the population by the positive eigenvalue $\lambda^+$ of $L$.
synonyms:
  growing: [grow, grows, growth, increase, increases, increasing, rising, expanding, exploding]
  stable: [steady, constant, stationary, stabilizes, stabilises, unchanged]
  declining: [decline, declines, decrease, decreases, decreasing, shrinking, shrinks, falling,
              dying, dies, dying out, dies out, extinct, extinction]
  yes: [y, 'true']
  no: [n, 'false']
