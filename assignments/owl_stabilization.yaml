title: Saving the young owls
source: Monagan, exercise 4.2.
prompt: |
  A population of northern spotted owls is declining. Its females are juveniles (group 1), subadults
  (group 2) or adults (group 3), and a step is one year. Most juveniles die while they search for a
  territory, so protecting old forest raises $s_1$. Suppose that it changes nothing else.
data: [owl]
constraints:
  - {of: owl_stable_s1, max: 0.9}
  - {of: present_growth, max: 0.985}
parts:
  - name: owl_stable_s1
    kind: number
    points: 2
    prompt: Which $s_1$ makes the population stable?
    between: [0, 1]
    mistakes:
      increase_only: This is the increase in $s_1$. Give its new value.
      percentage: This is in per cent. Give it as a share between 0 and 1.
    credit: {increase_only: 0.25}
    hint: Adults that survive stay in group 3. Put your $s_1$ into the matrix and see whether $\lambda^+ = 1$.
  - name: owl_stability_comment
    kind: written
    points: 2
    prompt: Compare this with the present $s_1$. Would the owls be safe if it were reached exactly? Explain.
    rubric:
      - {points: 1, text: 'Compares the two rates, for example as a relative increase.'}
      - {points: 1, text: 'Sees that $\lambda^+ = 1$ leaves no margin: nothing restores a loss, and a slightly lower rate means decline.'}
    model_answer: |
      Juvenile survival must rise by a far larger proportion than $\lambda^+$ does, because the growth
      rate depends mostly on the long-lived adults. Even then the owls would not be safe. With
      $\lambda^+ = 1$, the birds lost in a bad year are never replaced, and if any rate is slightly
      lower than estimated the decline goes on. A plan should aim above this value.
illustrations: [effect_of_s1]
