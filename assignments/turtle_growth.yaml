title: Loggerhead sea turtles
source: Rates from Crouse, Crowder and Caswell, "A stage-based population model for loggerhead sea turtles and implications for conservation", Ecology 68, 1987, Table 4.
prompt: |
  A loggerhead turtle takes over twenty years to mature, and passes through seven stages.

  ![The life cycle. Each of stages 1 to 6 leads to the next; turtles can stay in stages 2, 3, 4 and 7; and stages 5, 6 and 7 lay eggs, which enter stage 1.](turtle_cycle.png)

  The file `turtle_rates.csv` has a row for each stage, with $F_i$, $P_i$ and $G_i$ in its columns
  `fertility`, `stay` and `move_on`. On your beach, every fertility is `turtle_nesting` times the table's.
files: [turtle_rates.csv]
data: [turtle]
parts:
  - name: turtle_A
    kind: matrix
    rules: {some_values: false}
    points: 2
    prompt: Build the stage matrix $A$ for your beach.
    starter: |
      F, P, G = np.loadtxt("turtle_rates.csv", delimiter=",", skiprows=1, usecols=(2, 3, 4)).T
      turtle_A = ...
    mistakes:
      transposed: Your matrix is transposed. Row 1 counts eggs, so the fertilities run across it.
      nobody_stays: The chances of staying are missing. Each loop in the diagram is an entry on the diagonal.
      moving_backwards: The chances of moving on are above the diagonal. Entry $(i + 1, i)$ carries stage $i$ into stage $i + 1$.
    hint: Each arrow from stage $j$ to stage $i$ is the entry in row $i$ and column $j$.
  - name: turtle_lambda
    kind: number
    between: [0, null]
    tolerance: {significant: 5}
    eigenvalue_of: turtle_A
    prompt: Compute $\lambda^+$.
    mistakes:
      first_eigenvalue: This comes from another eigenvalue. `eig` does not sort them; look for the largest real one.
  - name: turtle_stages
    kind: distribution
    eigenvector_of: turtle_A
    may_repeat: true
    prompt: Find the stable stage distribution $w$.
    mistakes:
      unit_length: This vector has length 1. Shares must sum to 1, so divide by the sum of the entries.
  - name: turtle_values
    kind: vector
    points: 2
    may_repeat: true
    left_eigenvector_of: turtle_A
    prompt: Find the reproductive values $v$, scaled so that $v_1 = 1$.
    mistakes:
      right_eigenvector: This is $w$ again, at another scale. Reproductive values come from the transpose of $A$.
      scaled_otherwise: The direction is right. Divide by the first entry, so that an egg is worth 1.
    credit: {scaled_otherwise: 0.5}
  - name: turtle_damping
    kind: number
    may_repeat: true
    prompt: |
      The **damping ratio** is $\lambda^+$ divided by the next largest absolute value among the eigenvalues.
      The larger it is, the sooner the stages settle down to $w$. Compute it.
    mistakes:
      upside_down: This is upside down. The ratio is at least 1.
      real_parts: You compared real parts. The next eigenvalues are complex, so take their absolute value.
