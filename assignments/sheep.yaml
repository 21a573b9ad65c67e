title: A flock of sheep
source: Michael Monagan, "Using Leslie matrices as application of eigenvalues and eigenvectors", appendix, with data from Caughley (1967).
prompt: |
  The ewes of a flock are counted in twelve groups, aged 0–1, 1–2, …, 11–12 years, so a step is one
  year. None lives past twelve.
given:
  sheep_f:
    about: daughters per ewe in a year
    value: [0, 0.045, 0.391, 0.472, 0.484, 0.546, 0.543, 0.502, 0.468, 0.459, 0.433, 0.421]
  sheep_s:
    about: share that survives a year
    value: [0.845, 0.975, 0.965, 0.950, 0.926, 0.895, 0.850, 0.786, 0.691, 0.561, 0.370, 0]
parts:
  - name: sheep_L
    kind: matrix
    rules: {some_values: false}
    prompt: Build the Leslie matrix $L$.
    mistakes:
      transposed: Your matrix is transposed. Row 1 counts newborns, so the fertility rates run across it.
      survival_on_diagonal: The survival rates are on the diagonal. Survivors move up a group, so they belong just below it.
      padded: It has a row and a column too many. There is one of each for every group.
    hint: Compare each entry with the given rates.
  - name: sheep_lambda
    kind: number
    between: [0, null]
    eigenvalue_of: sheep_L
    points: 2
    prompt: Compute $\lambda^+$.
    follows: [sheep_L]
    mistakes:
      first_eigenvalue: This comes from another eigenvalue. `eig` does not sort them; look for the real, positive one.
  - name: sheep_trend
    kind: choice
    choices: [growing, stable, declining]
    prompt: What does the flock do if it is left alone?
    follows: [sheep_lambda]
    hint: Compare $\lambda^+$ with 1.
  - name: sheep_distribution
    kind: distribution
    eigenvector_of: sheep_L
    points: 2
    prompt: Find the stable age distribution.
    follows: [sheep_L]
    routes: [from_the_eigenvalue]
    mistakes:
      unit_length: This vector has length 1. Shares must sum to 1, so divide by the sum of the entries.
      percentage: This is in per cent. Give it as a share between 0 and 1.
    hint: Take the *column* of `vectors` that belongs to $\lambda^+$.
illustrations: [age_profile]
