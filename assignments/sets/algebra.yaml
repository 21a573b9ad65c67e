title: The algebra of a Leslie matrix
introduction: |
  The females of a population are sorted into $n$ age groups, and the vector $P^{(t)}$ lists the
  size of each group at step $t$. In one step, a member of group $i$ has $f_i$ daughters on average
  (its **fertility rate**), and survives with probability $s_i$ (its **survival rate**). Newborns
  enter group 1, survivors move up a group, and survivors of the oldest group stay in it. So
  $P^{(t+1)} = L\,P^{(t)}$, where $L$ is the **Leslie matrix**. With four groups,

  $$L = \begin{bmatrix} f_1 & f_2 & f_3 & f_4 \\ s_1 & 0 & 0 & 0 \\ 0 & s_2 & 0 & 0 \\ 0 & 0 & s_3 & s_4 \end{bmatrix}.$$

  Unless an exercise says otherwise, the matrix is **classical**: $s_n = 0$. The other survival rates
  are positive, no fertility rate is negative, and $f_n > 0$. It helps to write
  $l_1 = 1$ and $l_k = s_1 s_2 \cdots s_{k-1}$ for the chance that a newborn reaches group $k$.

  The eigenvalues of $L$ are the roots of its **characteristic polynomial** $c(x) = \det(xI - L)$.
  On this sheet you find formulas for any $n$, and prove that exactly one eigenvalue, $\lambda^+$, is
  positive. A population is **growing** if $\lambda^+ > 1$, **stable** if $\lambda^+ = 1$ and
  **declining** if $\lambda^+ < 1$.

  Answers are SymPy expressions in the symbols that each exercise defines, such as `x**2 - f1*s1`,
  and any equivalent form is accepted. You can experiment with `sp.Matrix`, `.det()`, `sp.diff` and
  `sp.expand`. A general formula is a Python function of `n`. Make its symbols inside it:

  ```python
  f = sp.symbols(f"f1:{n + 1}", positive=True)  # f[0] is f1, and so on
  s = sp.symbols(f"s1:{n + 1}", positive=True)
  ```

  In written answers you can use LaTeX between dollar signs.
exercises: [characteristic_polynomial, eigenvector_formula, q_function, simple_root, generalized_polynomial, net_reproduction]
