title: The characteristic polynomial
source: Michael Monagan, "Using Leslie matrices as application of eigenvalues and eigenvectors", exercise 3.1.
prompt: |
  A determinant of any size looks hard, but a Leslie matrix is mostly zeros. Work out
  $c(x) = \det(xI - L)$ for a few small classical matrices, and a pattern appears. If you prefer
  $\det(L - xI)$, that is accepted too.
symbols: {x: positive, 'f1:5': positive, 's1:5': positive}
parts:
  - name: charpoly_2
    kind: expression
    up_to: factor
    prompt: Find $c(x)$ for $n = 2$.
    abbreviations: survivorships
    mistakes:
      cross_term_added: The determinant of a $2 \times 2$ matrix is $ad - bc$. Check the sign of the term from the corners.
    credit: {cross_term_added: 0.25}
  - name: charpoly_3
    kind: expression
    up_to: factor
    prompt: Find $c(x)$ for $n = 3$.
    abbreviations: survivorships
    mistakes:
      corner_kept: In a classical matrix the bottom right entry is 0, so $s_3$ should not appear.
    hint: Expand along the first row. Each minor is triangular.
  - name: charpoly_4
    kind: expression
    up_to: factor
    prompt: Find $c(x)$ for $n = 4$.
    abbreviations: survivorships
    hint: Expand along the first row. Each minor is triangular.
  - name: charpoly_general
    kind: function
    forbid: [det, charpoly, det_bareiss, berkowitz]
    returns: expression
    arguments: [n]
    example: [3]
    trials: [[2], [4], [5], [7]]
    up_to: factor
    points: 3
    prompt: Write a function that returns $c(x)$ for any $n \ge 2$. Use the pattern, not a determinant.
    abbreviations: survivorships
    mistakes:
      one_survival_too_many: Each term has one survival rate too many. Compare your function with your answer for $n = 3$.
      powers_too_high: The powers of $x$ are off by one. The term with $f_n$ is constant.
    credit: {one_survival_too_many: 0.25, powers_too_high: 0.25}
  - name: charpoly_proof
    kind: written
    points: 3
    prompt: Prove your formula for every $n \ge 2$. Induction works well if you expand along the last column.
    rubric:
      - {points: 1, text: States the formula and checks a base case.}
      - {points: 1, text: 'Expands the determinant correctly, with the value and sign of each minor.'}
      - {points: 1, text: Completes the induction or the direct expansion.}
    model_answer: |
      We show that $c_n(x) = x^n - \sum_{k=1}^n f_k l_k x^{n-k}$. For $n = 2$ the determinant is
      $(x - f_1)x - f_2 s_1$, which agrees.

      The last column of $xI - L$ has $-f_n$ at the top, $x$ at the bottom and zeros between. The minor
      of $x$ is $c_{n-1}(x)$. The minor of $-f_n$ is triangular, with $-s_1, \dots, -s_{n-1}$ on its
      diagonal, so it equals $(-1)^{n-1} l_n$, and its cofactor has the sign $(-1)^{n+1}$. Hence

      $$c_n(x) = x\,c_{n-1}(x) - f_n l_n,$$

      and putting in the formula for $c_{n-1}$ gives the formula for $c_n$.
