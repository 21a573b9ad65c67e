title: Harvesting and protecting a population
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

  A manager can change some entries of $L$, by a harvest, a cull or a conservation programme. How large
  a change makes the population exactly stable? Put an unknown into the matrix, and solve in either of
  two ways:

  - **By algebra.** A matrix $M$ has the eigenvalue 1 exactly when $\det(M - I) = 0$. In SymPy that is
    `sp.solve((M - sp.eye(3)).det(), unknown)`. Keep the root that makes sense for the animals.
  - **By search.** Write a function that returns $\lambda^+ - 1$ for a value of the unknown, and find
    its zero with `brentq(function, low, high)`, after `from scipy.optimize import brentq`.

  `np.linalg.eigvals(M)` gives the eigenvalues in no particular order.
exercises: [seal_cull, seal_infertility, seal_harvest, owl_stabilization, owl_predators]
