title: When the oldest group lives on
source: Monagan, exercise 3.4.
prompt: |
  In a **generalized** Leslie matrix, a share $s_n > 0$ of the oldest group stays in it. For $n = 3$,

  $$L = \begin{bmatrix} f_1 & f_2 & f_3 \\ s_1 & 0 & 0 \\ 0 & s_2 & s_3 \end{bmatrix}.$$

  Only one entry is new, so the characteristic polynomial $c(x) = \det(xI - L)$ should not change much.
symbols: {x: positive, 'f1:5': positive, 's1:5': positive}
parts:
  - name: generalized_3
    kind: expression
    points: 2
    up_to: factor
    prompt: Find $c(x)$ for $n = 3$.
    routes: [from_the_classical]
    abbreviations: survivorships
    mistakes:
      classical_3: &classical This is the classical polynomial. The bottom right entry of $xI - L$ is now $x - s_n$.
      misprinted_matrix: Row 2 of the matrix starts with $s_1$. The paper that this exercise comes from misprints it as $s_2$.
  - name: generalized_general
    kind: function
    returns: expression
    arguments: [n]
    example: [3]
    trials: [[2], [4], [5], [7]]
    up_to: factor
    points: 3
    prompt: Write a function that returns $c(x)$ for any $n \ge 2$.
    abbreviations: survivorships
    mistakes:
      classical: *classical
    hint: Expand along the last column. One of the two minors is a classical polynomial.
  - name: generalized_proof
    kind: written
    points: 2
    prompt: Prove your formula. You may use the characteristic polynomial of a classical matrix.
    rubric:
      - {points: 1, text: 'Expands along the last column, and recognises the classical polynomial of size $n - 1$.'}
      - {points: 1, text: 'Finds the other minor, with its sign, and states the result.'}
    model_answer: |
      The last column of $xI - L$ has $-f_n$ at the top and $x - s_n$ at the bottom. The minor of
      $x - s_n$ is the classical polynomial of size $n - 1$. The minor of $-f_n$ is triangular and
      equals $(-1)^{n-1} l_n$, and its cofactor has the sign $(-1)^{n+1}$. So

      $$c(x) = (x - s_n)\left(x^{n-1} - \sum_{k=1}^{n-1} f_k l_k x^{n-1-k}\right) - f_n l_n.$$
