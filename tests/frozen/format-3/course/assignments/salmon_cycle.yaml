title: The first river
source: David Arnold and Kevin Yokoyama, "The Leslie Matrix", the worked example.
prompt: |
  Salmon in the first river live for three years.
  The river is stocked with `salmon_start` females in every class.
data: [salmon]
given:
  river_a_s:
    about: share that survives a year
    value: [0.005, 0.1, 0]
    vary: {min: [0.002, 0.02, 0], max: [0.05, 0.5, 0], step: [0.0005, 0.01, 1]}
  river_a_f:
    about: daughters per female
    value: [0, 0, 2000]
    vary: {min: 0, max: 0, step: 1, then: exact_replacement}
constraints:
  - {of: is_plausible}
parts:
  - name: river_a_L
    kind: matrix
    may_repeat: true
    prompt: Build the Leslie matrix $L$.
    mistakes:
      transposed: Your matrix is transposed. Row 1 counts newborns, so the fertility rates run across it.
      survival_on_diagonal: The survival rates are on the diagonal. Survivors move up a group, so they belong just below it.
    hint: Compare each entry with the given rates.
  - name: river_a_x0
    kind: vector
    points: 0.5
    prompt: Write down the start vector $x^{(0)}$.
  - name: river_a_history
    kind: matrix
    points: 2
    prompt: Use a loop to make a table with one row for each of the years 0, 1, …, 25 and one column for each class.
    follows: [river_a_L, river_a_x0]
    mistakes:
      year_zero_left_out: The table should begin with year 0.
      last_year_left_out: The table stops a year early. It needs 25 steps after year 0.
      stars_in_the_loop: &stars On arrays, `L ** k` raises each entry to the power. Use `np.linalg.matrix_power(L, k)`.
    hint: Each row is $L$ times the row before it. A table of integers would cut off the fractions.
  - name: river_a_plot
    kind: plot
    points: 1.5
    prompt: Plot the size of each class against the year, on a logarithmic scale. Label the axes and the curves.
    follows: [river_a_history]
    rubric:
      - {points: 1.5, text: 'One curve a class, on a logarithmic scale, readable and labelled.'}
    hint: '`plot` draws each *column* of a table as one curve.'
  - name: river_a_period
    kind: number
    exact: true
    may_repeat: true
    prompt: After how many years does the pattern in your plot first repeat?
    hint: Count the years from one peak of a curve to its next.
  - name: river_a_lambda
    kind: number
    may_repeat: true
    prompt: Compute the eigenvalues of $L$, and compare their absolute values. Give the one that is real and positive.
    follows: [river_a_L]
    mistakes:
      largest_absolute_value: This comes from a complex eigenvalue. Here they all have one absolute value, so "the largest" does not find the positive one.
  - name: river_a_fate
    kind: choice
    choices: [growing, cycling, declining]
    prompt: What is the fate of this run?
    follows: [river_a_L]
    hint: Compare each peak of your plot with the peak before it.
  - name: river_a_x50
    kind: vector
    points: 2
    prompt: Compute $x^{(50)}$ with a matrix power, not a loop.
    follows: [river_a_L, river_a_x0]
    mistakes:
      stars_for_power: *stars
      wrong_year: This is one year off. Year 50 takes exactly 50 multiplications by $L$.
    hint: Every entry counts, however small it is.
