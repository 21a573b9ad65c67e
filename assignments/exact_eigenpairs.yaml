title: Exact eigenvalues
source: Monagan, exercise 2.3.
prompt: |
  The rates of this population are fractions, chosen so that everything can be worked by hand.
  Give **exact** answers: write `Fraction(1, 3)`, `sp.Rational(1, 3)` or `1/3`, not a rounded decimal.
  To check your work, `sp.Matrix` has the methods `eigenvals()` and `eigenvects()`.
given:
  exact_f:
    about: fertility rates
    value: [0, 7/6, 7/6]
    vary: {min: [0, 1/2, 1/2], max: [0, 3, 1/2], step: 1/12, then: rates_for_eigenvalue}
  exact_s:
    about: survival rates
    value: [1/2, 2/3, 2/3]
    vary: {min: [1/4, 1/12, 1/12], max: [11/12, 11/12, 1/12], step: 1/12, then: adults_survive_alike}
constraints:
  - {of: is_short_to_type}
  - {of: positive_root, avoid: [0.98, 1.02]}
parts:
  - name: exact_L
    kind: matrix
    rules: {some_values: false}
    exact: true
    prompt: Write down the Leslie matrix $L$.
    mistakes:
      transposed: Your matrix is transposed. Row 1 counts newborns, so the fertility rates run across it.
      survival_on_diagonal: The survival rates are on the diagonal. Survivors move up a group, so they belong just below it.
      padded: It has a row and a column too many. There is one of each for every group.
      last_survival_left_out: The last survival rate is missing. Survivors of the oldest group stay in it, so $s_n$ goes in the bottom right corner.
  - name: exact_eigenvalues
    kind: values
    eigenvalue_of: exact_L
    exact: true
    points: 3
    partial: entries
    prompt: Find all three eigenvalues of $L$.
    follows: [exact_L]
    mistakes:
      only_two: The polynomial $\det(xI - L)$ is a cubic. After you take out one factor, a quadratic with two roots is left.
      signs_reversed: The signs are reversed. A factor $x - a$ has the root $a$.
    hint: Two columns of $L$ are equal. What does that say about $\det L$?
  - name: exact_v_plus
    kind: eigenvector
    exact: true
    points: 2
    prompt: Find an eigenvector of $\lambda^+$.
    eigenvector_of: exact_L
    follows: [exact_L]
    routes: [from_the_eigenvalue]
    mistakes:
      left_eigenvector: This is an eigenvector of the transpose. Solve $Lv = \lambda v$ with $v$ as a column.
    hint: Choose $v_1$. Row 2 of $Lv = \lambda v$ then gives $v_2$, and row 3 gives $v_3$.
  - name: exact_distribution
    kind: distribution
    eigenvector_of: exact_v_plus
    exact: true
    prompt: Find the stable age distribution.
    follows: [exact_v_plus]
    mistakes:
      unit_length: This vector has length 1. Shares must sum to 1, so divide by the sum of the entries.
      percentage: This is in per cent. Give it as a share between 0 and 1.
