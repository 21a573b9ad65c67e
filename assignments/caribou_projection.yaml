title: Woodland caribou
source: 'Monagan, exercise 2.5, with data from Poole, "Linear Algebra: A Modern Introduction".'
prompt: |
  The cows of a woodland caribou herd are counted in seven groups, aged 0–2, 2–4, …, 12–14 years,
  so a step is **two years**. The vector `caribou_p0` is the count in 1990.
data: [caribou]
given:
  caribou_p0:
    about: cows in each group in 1990
    value: [10, 2, 8, 5, 12, 0, 1]
    vary: {min: [6, 1, 3, 2, 4, 0, 1], max: [20, 9, 14, 12, 15, 0, 4], step: 1}
constraints:
  - {of: caribou_lambda, avoid: [0.98, 1.02]}
parts:
  - name: caribou_L
    kind: matrix
    rules: {some_values: false}
    prompt: Build the Leslie matrix $L$ of the herd.
    mistakes:
      transposed: Your matrix is transposed. Row 1 counts newborns, so the fertility rates run across it.
      survival_on_diagonal: The survival rates are on the diagonal. Survivors move up a group, so they belong just below it.
      padded: It has a row and a column too many. There is one of each for every group.
    hint: Compare each entry with the given rates.
  - name: caribou_projection
    kind: matrix
    points: 2.5
    between: [0, null]
    partial: rows
    prompt: |
      Predict the herd in 1992, 1994, 1996, 1998 and 2000. Give a table with one row for each of
      these five years and one column for each age group. Do not round to whole animals.
    follows: [caribou_L]
    mistakes:
      starts_in_1990: Your table starts in 1990. Its first row should be 1992, after one step.
      star_for_product: On arrays, `L * p` multiplies entry by entry. The matrix product is `L @ p`.
      stars_for_power: On arrays, `L ** k` raises each entry to the power. Use `np.linalg.matrix_power(L, k)`.
      whole_animals: Each step is cut to whole animals, as happens in an array of integers. Keep the fractions.
    credit: {whole_animals: 0.5}
    hint: Each row is $L$ times the row before it.
  - name: caribou_totals
    kind: vector
    between: [0, null]
    prompt: How many cows are there altogether in each of those five years?
    follows: [caribou_projection]
    mistakes:
      starts_in_1990: Your totals start in 1990. The first should be for 1992.
      summed_by_age: You added down the columns. Add along each row, with `axis=1`.
  - name: caribou_eigenvalues
    kind: values
    eigenvalue_of: caribou_L
    points: 1.5
    prompt: Compute all the eigenvalues of $L$, including the complex ones.
    follows: [caribou_L]
    mistakes:
      imaginary_parts_dropped: These are only the real parts or the absolute values. Keep the complex numbers.
  - name: caribou_lambda
    kind: number
    between: [0, null]
    eigenvalue_of: caribou_L
    prompt: Which of them is $\lambda^+$? Give its value.
    follows: [caribou_L]
    routes: [from_the_eigenvalues]
    mistakes:
      first_eigenvalue: This comes from another eigenvalue. `eig` does not sort them; look for the real, positive one.
  - name: caribou_trend
    kind: choice
    choices: [growing, stable, declining]
    prompt: What happens to the herd in the long run?
    follows: [caribou_lambda]
    hint: The first few totals can mislead. Compare $\lambda^+$ with 1.
illustrations: [the_long_run]
