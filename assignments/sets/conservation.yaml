title: What to do about a declining population
introduction: |
  Many animals are easier to sort by size or by stage of life than by age. In one year, a female of
  stage $i$ lays $F_i$ female eggs. She survives and stays in her stage with probability $P_i$, or
  survives and moves on to the next with probability $G_i$. If the vector $n^{(t)}$ lists the size of each
  stage in year $t$, then $n^{(t+1)} = A\,n^{(t)}$, where $A$ is the **stage matrix**. With four stages,

  $$A = \begin{bmatrix} P_1 + F_1 & F_2 & F_3 & F_4 \\ G_1 & P_2 & 0 & 0 \\ 0 & G_2 & P_3 & 0 \\ 0 & 0 & G_3 & P_4 \end{bmatrix}.$$

  A **Leslie matrix** is the case in which the stages are ages, so that nobody stays.

  The largest real eigenvalue of $A$ is positive, and we write it $\lambda^+$. In the long run each year
  multiplies the population by $\lambda^+$, so it declines if $\lambda^+ < 1$. Two eigenvectors belong to it:

  - The **stable stage distribution** $w$ solves $Aw = \lambda^+ w$, and its entries sum to 1.
  - The **reproductive values** $v$ solve $A^T v = \lambda^+ v$. Scaled so that $v_1 = 1$, they say how many
    eggs one animal of each stage is worth to the future population.

  In NumPy, `A @ n` is a matrix product, and `values, vectors = np.linalg.eig(A)` gives the
  eigenvalues in no particular order, with an eigenvector for each in the *columns* of `vectors`.
exercises: [turtle_growth, turtle_elasticity, turtle_plan, leslie_diagonalization]
