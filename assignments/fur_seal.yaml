title: Northern fur seals
source: Monagan, appendix, with data from York and Hartley (1981).
prompt: |
  Female northern fur seals are counted in thirteen groups, aged 0–2, 2–4, …, 24–26 years. The birth
  rates in this table count pups of **both sexes**.
given:
  fur_seal_births:
    about: pups of both sexes per female in two years
    value: [0, 0.02, 0.70, 1.53, 1.67, 1.65, 1.56, 1.45, 1.22, 0.91, 0.70, 0.22, 0]
  fur_seal_s:
    about: share that survives two years
    value: [0.91, 0.88, 0.85, 0.80, 0.74, 0.67, 0.59, 0.49, 0.38, 0.27, 0.17, 0.15, 0]
parts:
  - name: fur_seal_L
    kind: matrix
    rules: {some_values: false}
    prompt: Build a Leslie matrix from the table just as it stands.
    mistakes:
      transposed: Your matrix is transposed. Row 1 counts newborns, so the fertility rates run across it.
      survival_on_diagonal: The survival rates are on the diagonal. Survivors move up a group, so they belong just below it.
      padded: It has a row and a column too many. There is one of each for every group.
    hint: Compare each entry with the given rates.
  - name: fur_seal_lambda_printed
    kind: number
    between: [0, null]
    prompt: Compute its $\lambda^+$.
    follows: [fur_seal_L]
    mistakes:
      first_eigenvalue: This comes from another eigenvalue. `eig` does not sort them; look for the real, positive one.
  - name: fur_seal_lambda
    kind: number
    points: 2
    between: [0, null]
    prompt: Half of all pups are female. Make a second matrix that counts daughters only, and compute its $\lambda^+$, the factor for two years.
    follows: [fur_seal_L]
    mistakes:
      whole_matrix_halved: Halving the eigenvalue is the same as halving the survival rates too. Halve the first row only.
  - name: fur_seal_choice
    kind: written
    points: 2
    prompt: The two values differ widely. Explain what each matrix assumes about a male pup, and how that changes the rate of growth and not only the size of the herd.
    rubric:
      - {points: 1, text: 'Sees that the first matrix lets male pups enter group 1 and give birth, and the second leaves them out.'}
      - {points: 1, text: 'Explains that the error compounds with each generation.'}
    model_answer: |
      The second matrix leaves the males out, and describes the real herd. Everything that the first row counts enters group 1 and later breeds at the
      females' rates, so the uncorrected matrix has the males giving birth too. That doubles every
      generation, and so overstates the rate of growth and not merely the size of the herd.
