title: Two age groups
source: Michael Monagan, "Using Leslie matrices as application of eigenvalues and eigenvectors", exercise 2.1.
prompt: |
  A small animal lives for two seasons at most, so its females are either young (group 1) or old
  (group 2). The next cell gives the rates. Everything here can be done by hand: try that first.
given:
  two_group_f:
    about: daughters per female in a season
    value: [1, 1]
    vary: {min: 0.1, max: [2, 5], step: [0.1, 0.05]}
  two_group_s:
    about: share that survives a season
    value: [0.75, 0]
    vary: {min: 0.1, max: 0.95, step: 0.05}
constraints:
  - {of: has_rational_eigenvalues}
  - {of: larger_eigenvalue, avoid: [0.95, 1.05]}
parts:
  - name: two_group_L
    kind: matrix
    rules: {some_values: false}
    prompt: Write down the Leslie matrix $L$.
    mistakes:
      transposed: Your matrix is transposed. Row 1 counts newborns, so the fertility rates run across it.
      survival_on_diagonal: The survival rates are on the diagonal. Survivors move up a group, so they belong just below it.
      padded: It has a row and a column too many. There is one of each for every group.
    hint: The first row holds the fertility rates, and the second says who is old next season.
  - name: two_group_eigenvalues
    kind: values
    eigenvalue_of: two_group_L
    points: 2
    partial: entries
    prompt: Find both eigenvalues of $L$, the roots of $\det(xI - L) = 0$.
    follows: [two_group_L]
    mistakes:
      signs_reversed: Both signs are reversed. A factor $x - a$ has the root $a$.
    hint: The eigenvalues should add up to the trace of $L$ and multiply to its determinant.
  - name: two_group_v_plus
    kind: eigenvector
    prompt: Find an eigenvector $v^+$ of the positive eigenvalue $\lambda^+$.
    eigenvector_of: two_group_L
    follows: [two_group_L]
    routes: [v_plus_by_row_1, v_plus_by_row_2]
    mistakes:
      row_for_column: &row This is a row of the matrix that `eig` returns. Its eigenvectors are the columns, `vectors[:, i]`.
      other_vector: This belongs to the negative eigenvalue.
    hint: Check whether $Lv = \lambda^+ v$.
  - name: two_group_v_minus
    kind: eigenvector
    may_repeat: true  # With rational eigenvalues, one of the two vectors is nearly always simple.
    prompt: Find an eigenvector of the other eigenvalue.
    eigenvector_of: two_group_L
    follows: [two_group_L]
    routes: [v_minus_by_row_1, v_minus_by_row_2]
    mistakes:
      row_for_column: *row
      positive_vector: This belongs to the positive eigenvalue.
    hint: Check whether $Lv = \lambda v$ for the negative eigenvalue.
  - name: two_group_trend
    kind: choice
    choices: [growing, stable, declining]
    prompt: What does the population do in the long run?
    follows: [two_group_eigenvalues]
    hint: Compare $\lambda^+$ with 1.
  - name: two_group_distribution
    kind: distribution
    eigenvector_of: two_group_v_plus
    prompt: In the long run, what share of the females is young, and what share is old?
    follows: [two_group_v_plus]
    mistakes:
      unit_length: This vector has length 1, as `eig` scales it. Shares must sum to 1, so divide by the sum of the entries.
      percentage: These are percentages. Give shares between 0 and 1.
      shares_of_a_row: *row
