title: The true growth rate
source: Richard E. Plant, "A Method for Computing the Elements of the Leslie Matrix", Biometrics 42(4), 1986, section 3.
prompt: |
  First we find the growth rate of the continuous model, which the matrices will try to match.
data: [medfly]
parts:
  - name: medfly_l
    kind: function
    points: 2
    arguments: [age]
    prompt: Write a function that returns the survivorship $l(x)$, for any age $x \ge 0$. After the last stage ends, its death rate goes on.
    example: [5]
    trials: [[0], [3.5], [10], [14], [20], [33.25], [79], [80], [90]]
    mistakes:
      rounded_death_rates: The death rates are rounded to two decimals, as in the paper. Work from the ten-day survival, unrounded.
      earlier_stages_forgotten: To reach an age, she must also have survived all the earlier stages.
    credit: {rounded_death_rates: 0.25}
    hint: Multiply the chances for the days that she has spent in each stage. $l(0)$ is 1.
  - name: medfly_m
    kind: function
    arguments: [age]
    prompt: Write a function that returns the birth rate $m(x)$ for any age $x \ge 0$.
    example: [40]
    trials: [[12], [32], [33.5], [41], [62], [79], [80], [85]]
    mistakes:
      never_stops: Births stop when the last stage ends.
    hint: Outside the breeding ages it is 0, not negative.
  - name: medfly_lambda
    kind: number
    points: 3
    between: [0, null]
    tolerance: {significant: 6}
    prompt: Solve Euler's equation for the daily growth factor $\lambda$.
    follows: [medfly_l, medfly_m]
    mistakes:
      continuous_rate: This is $\ln \lambda$. The equation has $\lambda^{-x}$, not $e^{-\lambda x}$.
      printed_value: This is the value in the paper, which does not follow from the paper's own data. Compute it yourself.
      daily_sum: This sums over whole days. The equation has an integral.
    credit: {daily_sum: 0.5}
    hint: Integrate over the breeding ages only, so that `quad` meets no corner.
illustrations: [life_curves]
