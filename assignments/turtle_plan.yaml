title: A plan for the turtles
source: Rates from Crouse, Crowder and Caswell, "A stage-based population model for loggerhead sea turtles and implications for conservation", Ecology 68, 1987, Table 4.
prompt: |
  Nests can be guarded on the beach, and fishing nets can be fitted with hatches through which larger turtles
  escape. Start each part from the loggerheads' own matrix: the rates of `turtle_rates.csv`, with every
  fertility multiplied by `turtle_nesting`.
files: [turtle_rates.csv]
data: [turtle]
given:
  turtle_budget:
    about: the most that the gains may add up to
    value: 0.36
constraints:
  - {of: turtle_plan_lambda, min: 1.002}
parts:
  - name: turtle_safe_eggs
    kind: number
    between: [0, null]
    tolerance: {significant: 5}
    prompt: What would $\lambda^+$ be if every egg survived its first year, so that $G_1 = 1$?
    routes: [safe_eggs_from_the_matrix]
    mistakes:
      eggs_stay: You set $P_1 = 1$, so the eggs never hatch. It is $G_1$, below the diagonal, that becomes 1.
  - name: turtle_stable_P3
    kind: number
    points: 2
    between: [0, 1]
    may_repeat: true
    prompt: Which value of $P_3$, the large juveniles' chance of staying, would halt the decline by itself?
    routes: [P3_from_the_matrix]
    mistakes:
      increase_only: This is the increase in $P_3$. Give its new value.
    credit: {increase_only: 0.25}
    hint: After `from scipy.optimize import brentq`, `brentq(function, low, high)` finds where a function is 0.
  - name: turtle_gains
    kind: vector
    points: 3
    accept: halts_the_decline
    prompt: |
      A plan is a list of seven gains $x_i \ge 0$. It multiplies both $P_i$ and $G_i$ by $1 + x_i$. Find any plan
      for which $\lambda^+ \ge 1$, the gains add up to at most `turtle_budget`, and no stage's survival $P_i + G_i$ is over 1.
    mistakes:
      all_on_the_eggs: The eggs alone cannot do it, as the first part showed. Spend where the elasticities are large.
    hint: Test all three conditions on your own matrix.
  - name: turtle_plan_lambda
    kind: number
    between: [0, null]
    may_repeat: true
    prompt: What is $\lambda^+$ under your plan?
  - name: turtle_advice
    kind: written
    points: 3
    prompt: A trust can pay for guarding nests or for escape hatches, but not both. Advise it, using your results.
    rubric:
      - {points: 1, text: 'Says that even perfect survival of eggs leaves $\lambda^+$ below 1.'}
      - {points: 1, text: 'Recommends protecting juveniles or adults, and cites an elasticity or the plan.'}
      - {points: 1, text: 'Names a limit of the model, such as uncertain or changing rates.'}
    model_answer: |
      Pay for the hatches. If every egg survived, the population would still decline, because so few hatchlings
      live to breed. The survival of juveniles, subadults and mature breeders has far larger elasticities, and
      modest gains there lift $\lambda^+$ above 1. The rates are uncertain and the model holds them fixed, so
      the trust should aim well above 1, and keep counting.
