title: The Leslie model, step by step
introduction: |
  A vector $v \ne 0$ is an **eigenvector** of a square matrix $A$ if $Av = \lambda v$ for some number
  $\lambda$, its **eigenvalue**. The eigenvalues are the roots of $\det(xI - A) = 0$, and any nonzero
  multiple of an eigenvector is one too. This sheet shows what they say about a population.

  The females of a population are sorted into $n$ age groups, and the vector $P^{(t)}$ lists the
  size of each group at step $t$. In one step, a member of group $i$ has $f_i$ daughters on average
  (its **fertility rate**), and survives with probability $s_i$ (its **survival rate**). Newborns
  enter group 1, survivors move up a group, and survivors of the oldest group stay in it. So
  $P^{(t+1)} = L\,P^{(t)}$, where $L$ is the **Leslie matrix**. With four groups,

  $$L = \begin{bmatrix} f_1 & f_2 & f_3 & f_4 \\ s_1 & 0 & 0 & 0 \\ 0 & s_2 & 0 & 0 \\ 0 & 0 & s_3 & s_4 \end{bmatrix}.$$

  The largest real eigenvalue of $L$ is positive, and we write it $\lambda^+$. In the long run each
  step multiplies the population by $\lambda^+$, so it is **growing** if $\lambda^+ > 1$, **stable**
  if $\lambda^+ = 1$ and **declining** if $\lambda^+ < 1$.

  The **age distribution** is $P^{(t)}$ divided by the sum of its entries. If two neighbouring groups
  both breed (or the oldest breeds and lives on), and the population starts with someone who will
  still breed, the distribution settles down. Its limit, the **stable age distribution**, is the
  eigenvector of $\lambda^+$ whose entries sum to 1.

  In NumPy, `A @ v` is a matrix product, and `values, vectors = np.linalg.eig(A)` gives the
  eigenvalues in no particular order, with an eigenvector for each in the *columns* of `vectors`.
  The power $A^k$ is `np.linalg.matrix_power(A, k)`.
exercises: [eigen_warmup, two_group, exact_eigenpairs, seal_growth, owl_growth, owl_convergence, caribou_projection]
