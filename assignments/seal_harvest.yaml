title: Harvesting grey seals
source: Monagan, section 4 and exercise 4.1, with rates for Sable Island from Manske, Schwarz and Stobo.
prompt: |
  A colony of grey seals is growing fast. Its females are pups (group 1, under 4 years old), young
  adults (group 2, 4 to 8) or mature adults (group 3, over 8), and a step is four years. Mature
  adults that survive stay in group 3.

  A harvest takes a share $h$ of some groups at the end of each step, after births and natural
  deaths. The **largest sustainable harvest** is the one that leaves the colony exactly stable.
data: [seal]
constraints:
  - {of: seal_uniform_h, min: 0.1}
parts:
  - name: seal_L
    kind: matrix
    rules: {some_values: false}
    prompt: Build the Leslie matrix $L$ of the colony with no harvest.
    mistakes:
      transposed: Your matrix is transposed. Row 1 counts newborns, so the fertility rates run across it.
      survival_on_diagonal: The survival rates are on the diagonal. Survivors move up a group, so they belong just below it.
      padded: It has a row and a column too many. There is one of each for every group.
      last_survival_left_out: The last survival rate is missing. Mature seals that survive stay in group 3, so $s_3$ goes in the bottom right corner.
    hint: Compare each entry with the given rates.
  - name: seal_uniform_h
    kind: number
    points: 2
    prompt: |
      If the same share $h$ is taken from every group, the matrix becomes $(1 - h)L$. Find the $h$,
      between 0 and 1, for which its positive eigenvalue is 1.
    follows: [seal_L]
    between: [0, 1]
    mistakes:
      one_minus: &left This is $1 - h$, the share that is left. The question asks for the share that is taken.
      percentage: &percent This is a percentage. Give $h$ as a share between 0 and 1.
      growth_taken: This is $\lambda^+ - 1$. The harvest is a share of the colony after it has grown, not before.
    hint: What does multiplying a matrix by a number do to its eigenvalues?
  - name: seal_adult_h
    kind: number
    points: 2
    prompt: |
      Now spare the pups, and take the share $h$ from groups 2 and 3 only. The matrix becomes

      $$\begin{bmatrix} 1 & 0 & 0 \\ 0 & 1 - h & 0 \\ 0 & 0 & 1 - h \end{bmatrix} L.$$

      Find the $h$, between 0 and 1, for which its positive eigenvalue is 1. You can use
      `brentq(function, low, high)`, after `from scipy.optimize import brentq`, or the fact that a matrix $M$ has the eigenvalue 1 when $\det(M - I) = 0$.
    follows: [seal_L]
    between: [0, 1]
    mistakes:
      one_minus: *left
      percentage: *percent
      only_adult_survival_thinned: You thinned only the adults' survival, $s_2$ and $s_3$, and left their births alone. Seals that have just reached group 2 are harvested too, before they breed, so all of rows 2 and 3 are scaled.
      pups_harvested_too: This is the harvest that includes the pups. Row 1 must stay as it is.
    hint: Put your $h$ into the matrix and see whether its positive eigenvalue is 1.
  - name: seal_harvest_risk
    kind: written
    points: 2
    prompt: In two or three sentences, explain why it is risky to harvest at exactly the largest sustainable rate.
    rubric:
      - {points: 1, text: 'At that rate $\lambda^+$ is exactly 1: there is no margin, and losses are never made up.'}
      - {points: 1, text: 'The rates are estimates and vary, so $\lambda^+$ may really be below 1, and the decline compounds.'}
    model_answer: |
      At that rate the colony only just replaces itself, so after a disease or a hard winter it
      has no surplus with which to recover. The rates are also estimates. If survival or fertility
      is a little lower than we think, then $\lambda^+ < 1$ and the colony shrinks by the same
      factor at every step.
illustrations: [growth_against_harvest]
