title: Leslie matrices from the field
introduction: |
  The females of a population are sorted into $n$ age groups, and the vector $P^{(t)}$ lists the
  size of each group at step $t$. In one step, a member of group $i$ has $f_i$ daughters on average
  (its **fertility rate**), and survives with probability $s_i$ (its **survival rate**). Newborns
  enter group 1, survivors move up a group, and survivors of the oldest group stay in it. So
  $P^{(t+1)} = L\,P^{(t)}$, where $L$ is the **Leslie matrix**. With four groups,

  $$L = \begin{bmatrix} f_1 & f_2 & f_3 & f_4 \\ s_1 & 0 & 0 & 0 \\ 0 & s_2 & 0 & 0 \\ 0 & 0 & s_3 & s_4 \end{bmatrix}.$$

  The largest real eigenvalue of $L$ is positive, and we write it $\lambda^+$. In the long run each
  step multiplies the population by $\lambda^+$, so it is **growing** if $\lambda^+ > 1$, **stable**
  if $\lambda^+ = 1$ and **declining** if $\lambda^+ < 1$.
  The groups' shares of the total approach the **stable age distribution**: the eigenvector of
  $\lambda^+$ whose entries sum to 1.

  Published tables need some thought before they fit this model. Two things matter:

  - Every group but the last must be exactly one step wide.
  - $\lambda^+$ is a factor *per step*. If a step is $w$ years, the factor per year is $(\lambda^+)^{1/w}$.

  These matrices are too large to type, so write a function that builds one from `f` and `s`.
  `np.diag(values, k=-1)` puts values just below the diagonal.
  In NumPy, `A @ v` is a matrix product, and `values, vectors = np.linalg.eig(A)` gives the
  eigenvalues in no particular order, with an eigenvector for each in the *columns* of `vectors`.
exercises: [sheep, canada_1965, seal_yearly, fur_seal]
