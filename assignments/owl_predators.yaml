title: Fewer predators
source: Monagan, exercise 4.3.
prompt: |
  Another plan for the declining spotted owls is to control their predators, which helps owls of every
  age. Suppose that it multiplies all three survival rates by one factor $a$, and leaves the fertility
  rates as they are. The groups are juveniles, subadults and adults, and a step is one year.
data: [owl]
constraints:
  - {of: owl_survival_factor, min: 1.015}
parts:
  - name: owl_survival_factor
    kind: number
    points: 2
    tolerance: {significant: 5}
    prompt: Which factor $a$ makes the population stable?
    mistakes:
      whole_matrix_scaled: This factor would do for the whole matrix. The fertility rates must stay as they are.
      rise_only: This is $a - 1$. Give the factor itself.
  - name: owl_survival_rise
    kind: number
    percent: true
    between: [0, 100]
    prompt: By how many per cent must each survival rate rise?
    follows: [owl_survival_factor]
    mistakes:
      as_a_share: This is a share. Multiply by 100 to get per cent.
      new_level: This is the new rate as a percentage of the old. Give only the rise.
    credit: {new_level: 0.25}
