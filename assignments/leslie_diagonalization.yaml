title: A formula for every step
source: The matrix is that of Monagan, exercise 2.1.
prompt: |
  If $L = CDC^{-1}$ with $D$ diagonal, then $L^t = CD^tC^{-1}$, and the population at step $t$ can be written down
  with no loop. We do this for a Leslie matrix with two age groups.
given:
  diagonal_L:
    about: the Leslie matrix, row by row
    value: [[1, 1], [0.75, 0]]
    vary: {min: 0.1, max: [[2, 5], [0.95, 0]], step: [[0.1, 0.05], [0.05, 1]]}
  diagonal_start:
    about: the population at step 0
    value: [8, 2]
    vary: {min: 1, max: 20, step: 1}
symbols: {t: positive_integer}
constraints:
  - {of: has_short_eigenvalues}
parts:
  - name: diagonal_CD
    kind: eigendecomposition
    eigenvector_of: diagonal_L
    points: 2
    prompt: Find any invertible $C$ and diagonal $D$ with $L = CDC^{-1}$.
    mistakes:
      vectors_in_rows: The eigenvectors are in the rows of $C$. They belong in its columns.
      orders_differ: The columns of $C$ are not in the order of the entries of $D$.
    credit: {vectors_in_rows: 0.5, orders_differ: 0.5}
  - name: diagonal_weights
    kind: vector
    may_repeat: true
    prompt: Write the start as a combination of the columns of your $C$. Give the two weights, in their order.
    hint: The weights $c$ solve $Cc = P^{(0)}$.
  - name: diagonal_formula
    kind: expression
    points: 2
    between: [0, null]
    may_repeat: true
    prompt: Give the population at step $t$ as a formula in the symbol `t`.
    mistakes:
      largest_only: This is the long-run approximation. Keep the term of the other eigenvalue too.
    hint: Each column of $C$ is multiplied by its eigenvalue at every step.
