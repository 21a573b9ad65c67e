title: A population of our own
prompt: |
  The females of a population are sorted into groups, and one step multiplies the vector of their
  numbers by the **projection matrix** $A$. Its entry $a_{ij}$ is the number of females in group $i$ that one
  female of group $j$ gives rise to, a step later.

  If `population_table` has two columns, it is a **life table**, with each age group's fertility and survival,
  youngest first. The fertilities then fill the first row of $A$, and the survival rates lie just below its
  diagonal, except that the last goes in the bottom right corner. If the table is larger and square, it is $A$ itself.
given:
  population_table:
    about: one row for each group
    file: population.csv  # read by its header, in solutions/population_file.py
parts:
  - name: population_A
    kind: matrix
    rules: {some_values: false}
    prompt: Write down $A$.
  - name: population_lambda
    kind: number
    points: 2
    between: [0, null]
    eigenvalue_of: population_A
    prompt: Compute its largest real eigenvalue $\lambda^+$, by which each step multiplies the population in the long run.
    hint: '`eig` does not sort the eigenvalues.'
  - name: population_trend
    kind: choice
    choices: [growing, stable, declining]
    prompt: What does the population do in the long run?
    hint: Compare $\lambda^+$ with 1.
  - name: population_shares
    kind: distribution
    points: 2
    eigenvector_of: population_A
    prompt: Find the stable distribution, which is the eigenvector of $\lambda^+$ whose entries sum to 1.
  - name: population_later
    kind: vector
    between: [0, null]
    prompt: Start with 100 females in every group. How many are in each group ten steps later?
