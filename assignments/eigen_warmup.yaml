title: Eigenvectors by hand
source: Michael Monagan, slides for "Using Leslie matrices as application of eigenvalues and eigenvectors".
prompt: |
  To test whether $v$ is an eigenvector of $A$, you need no polynomial: just multiply. We try that on
  the given matrix and vector, and then find the eigenvectors of the Fibonacci matrix

  $$F = \begin{bmatrix} 1 & 1 \\ 1 & 0 \end{bmatrix},$$

  the Leslie matrix of an animal that has one daughter in each of the two seasons of its life.
given:
  warmup_A:
    about: the matrix A, row by row
    value: [[1, 2], [2, 1]]
    vary: {min: 1, max: 15, step: 1}
  warmup_v:
    about: the vector v
    value: [1, 1]
    vary: {min: 1, max: 7, step: 1}
constraints:
  - {of: warmup_eigenvalue, min: 1}
parts:
  - name: warmup_product
    kind: vector
    prompt: Compute $Av$.
    mistakes:
      star_for_product: On arrays, `A * v` multiplies entry by entry. The matrix product is `A @ v`.
  - name: warmup_is_eigenvector
    kind: choice
    choices: [yes, no]
    prompt: Is $v$ an eigenvector of $A$?
    follows: [warmup_product]
    hint: Ask whether one number times $v$ gives $Av$.
  - name: warmup_eigenvalue
    kind: number
    may_repeat: true
    prompt: If it is, what is its eigenvalue? If it is not, it has none, so leave this part blank.
    follows: [warmup_product]
    routes: [from_the_verdict]
    hint: Divide each entry of $Av$ by the same entry of $v$.
  - name: fibonacci_eigenvalues
    kind: values
    points: 2
    partial: entries
    prompt: Find both eigenvalues of $F$.
    mistakes:
      signs_reversed: Both signs are reversed. Check the middle term of $\det(xI - F)$, and the $-b$ of the quadratic formula.
  - name: fibonacci_v_plus
    kind: eigenvector
    prompt: Find an eigenvector of the larger eigenvalue.
    follows: [fibonacci_eigenvalues]
    routes: [v_plus_by_row_1]
    mistakes:
      entries_swapped: &swapped The entries are swapped. The second row of $Fv = \lambda v$ says $v_1 = \lambda v_2$.
      of_the_smaller: This belongs to the smaller eigenvalue. Check the order in which they are listed.
    credit: {entries_swapped: 0.25, of_the_smaller: 0.25}
  - name: fibonacci_v_minus
    kind: eigenvector
    prompt: Find an eigenvector of the smaller eigenvalue.
    follows: [fibonacci_eigenvalues]
    routes: [v_minus_by_row_1]
    mistakes:
      entries_swapped: *swapped
      of_the_larger: This belongs to the larger eigenvalue. Check the order in which they are listed.
    credit: {entries_swapped: 0.25, of_the_larger: 0.25}
