title: Leslie matrices and population growth
introduction: |
  Will a population grow or die out, and how much of it can be harvested? One matrix and its
  eigenvalues answer both questions.

  Sort the females into $n$ age groups of equal width, and let one time step be that width. Two
  numbers describe group $i$:

  - its **fertility rate** $f_i$, the average number of daughters that a member has in one step;
  - its **survival rate** $s_i$, the share of its members that are alive one step later.

  Newborns enter group 1 and survivors move up a group. Survivors of the oldest group stay in it.
  If the vector $P^{(t)}$ lists the size of each group at step $t$, then $P^{(t+1)} = L\,P^{(t)}$,
  where $L$ is the **Leslie matrix**. With four groups,

  $$L = \begin{bmatrix} f_1 & f_2 & f_3 & f_4 \\ s_1 & 0 & 0 & 0 \\ 0 & s_2 & 0 & 0 \\ 0 & 0 & s_3 & s_4 \end{bmatrix}.$$

  The matrix is called *classical* if $s_n = 0$, so that nobody outlives the last group.

  The largest real eigenvalue of $L$ is positive, and we write it $\lambda^+$. In the long run each
  step multiplies the population by $\lambda^+$, so it is **growing** if $\lambda^+ > 1$, **stable**
  if $\lambda^+ = 1$ and **declining** if $\lambda^+ < 1$. For the animals on this sheet, the
  groups' shares of the total also settle down. They approach an eigenvector of $\lambda^+$, scaled
  so that its entries sum to 1: the **stable age distribution**.

  In NumPy, `A @ v` is a matrix product, and `values, vectors = np.linalg.eig(A)` gives the
  eigenvalues in no particular order, with an eigenvector for each in the *columns* of `vectors`.
exercises: [two_group, owl_growth, caribou_projection, seal_harvest, net_reproduction]
