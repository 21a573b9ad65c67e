title: The fourth river
check_name: river_d
solution: salmon_four_years
prefix: river_d
source: Arnold and Yokoyama, homework 3.
prompt: |
  In the fourth river, the salmon live for four years and must pass a dam in their third.
  The river is stocked with `salmon_start` females in every class.
data: [salmon]
given:
  river_d_s:
    about: share that survives a year; the oldest die
    value: [0.01, 0.1, 0.02, 0]
    vary: {min: [0.006, 0.06, 0.01, 0], max: [0.015, 0.15, 0.04, 0], step: [0.001, 0.01, 0.001, 1]}
  river_d_f:
    about: daughters per female
    value: [0, 0, 0, 5000]
    vary: {min: 3000, max: 7000, step: 100}
constraints:
  - {of: river_d_r, max: 0.2}
parts:
  - name: river_d_L
    kind: matrix
    rules: {some_values: false}
    prompt: Build the Leslie matrix $L$.
    mistakes:
      transposed: Your matrix is transposed. Row 1 counts newborns, so the fertility rates run across it.
      survival_on_diagonal: The survival rates are on the diagonal. Survivors move up a group, so they belong just below it.
      padded: It has a row and a column too many. There is one of each for every group.
    hint: Compare each entry with the given rates.
  - name: river_d_x0
    kind: vector
    points: 0.5
    prompt: Write down the start vector $x^{(0)}$.
  - name: river_d_history
    kind: matrix
    points: 2
    between: [0, null]
    prompt: Use a loop to make a table with one row for each of the years 0, 1, …, 25 and one column for each class.
    follows: [river_d_L, river_d_x0]
    mistakes:
      year_zero_left_out: The table should begin with year 0.
      last_year_left_out: The table stops a year early. It needs 25 steps after year 0.
      stars_in_the_loop: &stars On arrays, `L ** k` raises each entry to the power. Use `np.linalg.matrix_power(L, k)`.
      whole_animals: Each step is cut to whole fish, as happens in an array of integers. Keep the fractions.
    credit: {whole_animals: 0.5}
    hint: Each row is $L$ times the row before it. Keep the fractions, in a table of floats.
  - name: river_d_plot
    kind: plot
    points: 1.5
    prompt: Plot the size of each class against the year, on a logarithmic scale. Label the axes and the curves.
    follows: [river_d_history]
    rubric:
      - {points: 1.5, text: 'One curve a class, on a logarithmic scale, readable and labelled.'}
    hint: '`plot` draws each *column* of a table as one curve.'
  - name: river_d_r
    kind: number
    between: [0, null]
    prompt: Compute the net reproduction rate $r$.
    follows: [river_d_L]
    mistakes:
      death_rates_used: You used the chances of dying. The given rates are already the chances of surviving.
      yearly_factor: This is the factor per year, the positive eigenvalue. $r$ is the factor per generation.
  - name: river_d_fate
    kind: choice
    choices: [growing, cycling, declining]
    prompt: What is the fate of this run?
    follows: [river_d_r]
    hint: Compare each peak of your plot with the peak before it.
  - name: river_d_x50
    kind: vector
    between: [0, null]
    forbid: [loop]
    points: 2
    prompt: Compute $x^{(50)}$ with a matrix power, not a loop.
    follows: [river_d_L, river_d_x0]
    routes: [from_the_table]
    mistakes:
      stars_for_power: *stars
      wrong_year: This is one year off. Year 50 takes exactly 50 multiplications by $L$.
    credit: {wrong_year: 0.25}
    hint: Every entry counts, however small it is.
