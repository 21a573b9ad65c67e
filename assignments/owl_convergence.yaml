title: How fast do the owls settle?
source: Monagan, exercise 2.4.
prompt: |
  Female spotted owls are juveniles (group 1), subadults (group 2) or adults (group 3). A step is one
  year, and adults that survive stay in group 3. Repeated multiplication is a way to find
  $\lambda^+$ with no polynomial at all. Here we see how good it is after only five steps.
data: [owl]
given:
  owl_p0:
    about: size of each group at step 0, in thousands
    value: [0.2, 0.1, 0.7]
    vary: {min: [0.1, 0.1, 0.4], max: [0.5, 0.3, 0.9], step: 0.05}
constraints:
  - {of: owl_places, min: 1}
parts:
  - name: owl_convergence_L
    kind: matrix
    rules: {some_values: false}
    prompt: Build the Leslie matrix $L$.
    mistakes:
      transposed: Your matrix is transposed. Row 1 counts newborns, so the fertility rates run across it.
      survival_on_diagonal: The survival rates are on the diagonal. Survivors move up a group, so they belong just below it.
      padded: It has a row and a column too many. There is one of each for every group.
      last_survival_left_out: The last survival rate is missing. Survivors of the oldest group stay in it, so $s_n$ goes in the bottom right corner.
    hint: Compare each entry with the given rates.
  - name: owl_p4
    kind: vector
    between: [0, null]
    tolerance: &five {decimals: 5}
    prompt: Compute $P^{(4)} = L^4 P^{(0)}$.
    follows: [owl_convergence_L]
    mistakes:
      stars_for_4: &stars On arrays, `L ** k` raises each entry to the power. Use `np.linalg.matrix_power(L, k)`.
  - name: owl_p5
    kind: vector
    between: [0, null]
    tolerance: *five
    prompt: Compute $P^{(5)}$.
    follows: [owl_convergence_L]
    routes: [one_more_step]
    mistakes:
      stars_for_5: *stars
  - name: owl_d4
    kind: distribution
    tolerance: *five
    prompt: Find the age distribution at step 4.
    follows: [owl_p4]
    mistakes: &shares
      unit_length: This vector has length 1. Shares must sum to 1, so divide by the sum of the entries.
      percentage: This is in per cent. Give it as a share between 0 and 1.
  - name: owl_d5
    kind: distribution
    tolerance: *five
    prompt: Find the age distribution at step 5.
    follows: [owl_p5]
    mistakes: *shares
  - name: owl_places
    kind: number
    exact: true
    may_repeat: true
    prompt: |
      To how many decimal places has the distribution converged? Give the largest whole number $d$
      such that every share changes by less than $\frac12 \cdot 10^{-d}$ from step 4 to step 5.
    follows: [owl_d4, owl_d5]
    hint: Find the largest change, in absolute value, and compare it with 0.05, 0.005, and so on.
  - name: owl_lambda_estimate
    kind: number
    between: [0, null]
    tolerance: *five
    prompt: Estimate $\lambda^+$ as the factor by which the total changes from step 4 to step 5.
    follows: [owl_p4, owl_p5]
    mistakes:
      upside_down: The ratio is upside down. Divide the later total by the earlier one.
      true_eigenvalue: This is the eigenvalue itself. The question asks for its estimate from the two totals.
illustrations: [settling]
