title: A seal colony finds its shape
source: Monagan, section 2, with rates for Sable Island from Manske, Schwarz and Stobo.
prompt: |
  The females of a colony of grey seals are pups (group 1), young adults (group 2) or mature adults
  (group 3). A step is four years, and mature adults that survive stay in group 3. We follow the
  colony from $P^{(0)}$ for sixteen steps, and watch an eigenvector appear. Several of your answers
  should agree closely. Work each out in the way that its question asks, since that agreement is the point.
data: [seal]
given:
  seal_p0:
    about: thousands of seals in each group at step 0
    value: [1, 1, 1]
    vary: {min: 0.5, max: 5, step: 0.5}
constraints:
  - {of: seal_lambda, min: 1.1}
parts:
  - name: seal_growth_L
    kind: matrix
    rules: {some_values: false}
    prompt: Build the Leslie matrix $L$.
    mistakes:
      transposed: Your matrix is transposed. Row 1 counts newborns, so the fertility rates run across it.
      survival_on_diagonal: The survival rates are on the diagonal. Survivors move up a group, so they belong just below it.
      padded: It has a row and a column too many. There is one of each for every group.
      last_survival_left_out: The last survival rate is missing. Survivors of the oldest group stay in it, so $s_n$ goes in the bottom right corner.
    hint: Compare each entry with the given rates.
  - name: seal_p1
    kind: vector
    between: [0, null]
    prompt: Compute $P^{(1)}$, in thousands.
    follows: [seal_growth_L]
    mistakes:
      star_for_product: On arrays, `L * p` multiplies entry by entry. The matrix product is `L @ p`.
      vector_on_the_left: This is `p @ L`. The matrix goes on the left.
    credit: &in_seals {other_unit: 0.75}
  - name: seal_p15
    kind: vector
    between: [0, null]
    prompt: Compute $P^{(15)}$, in thousands.
    follows: [seal_growth_L]
    mistakes:
      one_step_short: &short This is one step too early. $P^{(k)}$ takes $k$ multiplications by $L$.
      stars_for_15: &stars On arrays, `L ** k` raises each entry to the power. Use `np.linalg.matrix_power(L, k)`.
    credit: {one_step_short: 0.25, other_unit: 0.75}
  - name: seal_p16
    kind: vector
    between: [0, null]
    prompt: Compute $P^{(16)}$, in thousands.
    follows: [seal_growth_L]
    routes: [one_more_step]
    mistakes:
      one_step_short: *short
      stars_for_16: *stars
    credit: *in_seals
  - name: seal_d15
    kind: distribution
    prompt: Find the age distribution at step 15.
    follows: [seal_p15]
    mistakes: &shares
      unit_length: This vector has length 1. Shares must sum to 1, so divide by the sum of the entries.
      percentage: This is in per cent. Give it as a share between 0 and 1.
  - name: seal_d16
    kind: distribution
    forbid: [seal_d15, seal_stable]
    prompt: Find the age distribution at step 16, from $P^{(16)}$.
    follows: [seal_p16]
    mistakes: *shares
  - name: seal_ratios
    kind: vector
    between: [0, null]
    prompt: By what factor did each group grow from step 15 to step 16?
    follows: [seal_p15, seal_p16]
    mistakes:
      upside_down: The ratios are upside down. Divide the later size by the earlier one.
  - name: seal_lambda
    kind: number
    between: [0, null]
    eigenvalue_of: seal_growth_L
    prompt: Compute $\lambda^+$ from the matrix itself.
    follows: [seal_growth_L]
    mistakes:
      first_eigenvalue: This comes from another eigenvalue. `eig` does not sort them; look for the real, positive one.
  - name: seal_stable
    kind: distribution
    forbid: [seal_d15, seal_d16, seal_p15, seal_p16]
    eigenvector_of: seal_growth_L
    prompt: Compute the stable age distribution from an eigenvector.
    follows: [seal_growth_L]
    routes: [from_the_eigenvalue]
    mistakes: *shares
illustrations: [growth_and_shape]
