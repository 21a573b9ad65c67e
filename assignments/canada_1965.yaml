title: Canada in 1965
source: Monagan, appendix, with data from Anton and Rorres, "Elementary Linear Algebra with Applications".
prompt: |
  Canadian women are counted in ten groups, aged 0–5, 5–10, …, 45–50 years, so a step is **five
  years**. Older women have so few children that they do not affect the growth rate. We leave them
  out, which is why the last survival rate is 0.
given:
  canada_f:
    about: daughters per woman in five years
    value: [0, 0.00024, 0.0586, 0.2861, 0.4479, 0.3640, 0.2226, 0.1046, 0.0283, 0.0024]
  canada_s:
    about: share that survives five years
    value: [0.9965, 0.9982, 0.9980, 0.9973, 0.9969, 0.9962, 0.9946, 0.9918, 0.9780, 0]
parts:
  - name: canada_L
    kind: matrix
    rules: {some_values: false}
    prompt: Build the Leslie matrix $L$.
    mistakes:
      transposed: Your matrix is transposed. Row 1 counts newborns, so the fertility rates run across it.
      survival_on_diagonal: The survival rates are on the diagonal. Survivors move up a group, so they belong just below it.
      padded: It has a row and a column too many. There is one of each for every group.
    hint: Compare each entry with the given rates.
  - name: canada_lambda
    kind: number
    between: [0, null]
    eigenvalue_of: canada_L
    points: 2
    prompt: Compute $\lambda^+$, the growth factor for five years.
    follows: [canada_L]
    mistakes:
      first_eigenvalue: This comes from another eigenvalue. `eig` does not sort them; look for the real, positive one.
  - name: canada_yearly_growth
    kind: number
    percent: true
    prompt: At these rates, by how many per cent would the population grow each year in the long run?
    follows: [canada_lambda]
    mistakes:
      divided_by_five: Growth compounds. Take the fifth root of the factor, rather than a fifth of the growth.
      per_step: This is the growth in five years.
      continuous_rate: This is the continuous rate, a logarithm. The question asks for the growth over a whole year.
    credit: {per_step: 0.25, continuous_rate: 0.5}
  - name: canada_doubling
    kind: number
    between: [0, null]
    prompt: How many years would it take to double?
    follows: [canada_lambda]
    routes: [from_the_yearly_growth]
    mistakes:
      in_steps: This is the number of steps. Each is five years.
    credit: {in_steps: 0.25}
    hint: Solve $(\lambda^+)^k = 2$ with logarithms.
