title: Which method is best?
source: Plant, Tables 1 to 4.
prompt: |
  A good method gives nearly the same results with a long step as with a short one. We test that in four
  ways. Use $K = 10$ subclasses for Method 3 throughout. In every table, the rows are Methods 1, 2 and 3.
data: [medfly]
parts:
  - name: medfly_growth_table
    kind: matrix
    points: 3
    partial: rows
    tolerance: {decimals: 5}
    prompt: |
      **Growth.** A matrix's positive eigenvalue is the growth in $\Delta$ days. Tabulate the growth
      factor *per day*, with a column for each of $\Delta = 1, 2, 5, 10$.
    mistakes:
      per_step: These are factors per step. Take the $\Delta$-th root.
      by_the_integral: Method 3's row comes from the integral. Use the sum, with $K = 10$.
    credit: {per_step: 0.25}
  - name: medfly_shares_1
    kind: matrix
    points: 1.5
    partial: rows
    tolerance: &four {decimals: 4}
    prompt: |
      **Age distribution.** The stable distribution is the eigenvector of the positive eigenvalue, scaled
      to sum to 1. For $\Delta = 1$, add it up in eight groups of ten days, one group to a column.
    mistakes: &shares
      percentage: These are in per cent. Give shares between 0 and 1.
  - name: medfly_shares_10
    kind: matrix
    points: 1.5
    partial: rows
    tolerance: *four
    prompt: Give the same table for $\Delta = 10$.
    mistakes: *shares
  - name: medfly_survivors_1
    kind: matrix
    points: 1.5
    between: [0, 1]
    partial: rows
    prompt: |
      **Survival.** With $\Delta = 1$, a fly of class $n$ lives ten more days with probability
      $P_n P_{n+1} \cdots P_{n+9}$. Average this over the classes of each of the groups 0–10, 10–20 and
      20–30 days, one group to a column.
    hint: Each of the ten classes in a group has its own product of ten rates.
  - name: medfly_survivors_10
    kind: matrix
    points: 1.5
    between: [0, 1]
    partial: rows
    prompt: Give the same table for $\Delta = 10$, where each group is one class and ten days are one step.
    routes: [from_the_survival_rates]
  - name: medfly_transient
    kind: matrix
    points: 3
    partial: rows
    tolerance: {decimals: 3}
    prompt: |
      **The early days.** Start with equal numbers in each class under ten days old, and no older flies.
      On days 10, 20, …, 100, find the share of all flies that is under ten days old. Tabulate that share
      for $\Delta = 10$ *minus* the share for $\Delta = 1$, one day to a column.
    mistakes:
      signs_reversed: The subtraction is the wrong way round, as it is in the paper's table.
  - name: medfly_verdict
    kind: written
    points: 3
    prompt: You must use a step of ten days. Which method would you choose, and why? Refer to your tables.
    rubric:
      - {points: 1, text: 'Compares the growth factors with the Euler root, and finds Method 3 nearest.'}
      - {points: 1, text: Uses the age distribution or the survival table as evidence.}
      - {points: 1, text: 'Notes that no method is exact in the early days, where Method 1 is far worse than the others.'}
    model_answer: |
      Method 3. With a ten-day step its daily growth factor is within a thousandth of the Euler root,
      while Methods 1 and 2 miss by about three and eleven thousandths. Its stable distribution and its
      survival also change least when the step is lengthened. In the early days Methods 2 and 3 do about
      equally well, and Method 1 is far worse, because its first births come a whole step late.
illustrations: [error_against_step]
