title: The northern spotted owl
source: Monagan, exercise 2.2, with rates from Lay, Lay and McDonald, "Linear Algebra and its Applications".
prompt: |
  Northern spotted owls nest in old forest, and few young owls find a territory of their own.
  The females are juveniles (group 1), subadults (group 2) or adults (group 3), and a step is one
  year. Only adults breed, and an adult that survives the year is still an adult.
data: [owl]
constraints:
  - {of: owl_lambda, avoid: [0.985, 1.015]}
parts:
  - name: owl_L
    kind: matrix
    rules: {some_values: false}
    points: 2
    prompt: Build the Leslie matrix $L$ of the owls.
    mistakes:
      transposed: Your matrix is transposed. Row 1 counts newborns, so the fertility rates run across it.
      survival_on_diagonal: The survival rates are on the diagonal. Survivors move up a group, so they belong just below it.
      padded: It has a row and a column too many. There is one of each for every group.
      last_survival_left_out: The last survival rate is missing. Adults that survive stay in group 3, so $s_3$ goes in the bottom right corner.
    hint: Compare each entry with the given rates.
  - name: owl_lambda
    kind: number
    between: [0, null]
    eigenvalue_of: owl_L
    points: 2
    prompt: Compute its positive eigenvalue $\lambda^+$.
    follows: [owl_L]
    mistakes:
      first_eigenvalue: This comes from another eigenvalue. `eig` does not sort them, so the first need not be $\lambda^+$; look for the real, positive one.
      misprint: 0.91 is a misprint in the paper that this exercise comes from. Compute the eigenvalue from the matrix.
  - name: owl_trend
    kind: choice
    choices: [growing, stable, declining]
    prompt: What happens to the owls in the long run?
    follows: [owl_lambda]
    hint: Compare $\lambda^+$ with 1. Even a small difference compounds year after year.
