title: 'Salmon: populations that never settle'
introduction: |
  A salmon spawns once, in the last year of its life, and then dies. Sort the females into $n$ classes
  of one year, and let $x^{(k)}$ list the size of each class in year $k$. A member of class $i$ has
  $f_i$ daughters and survives the year with probability $s_i$. Then $x^{(k+1)} = L\,x^{(k)}$, where
  $L$ is the **Leslie matrix**. With three classes,

  $$L = \begin{bmatrix} f_1 & f_2 & f_3 \\ s_1 & 0 & 0 \\ 0 & s_2 & 0 \end{bmatrix}.$$

  For salmon, only $f_n$ is not zero. Fish that hatch in different years never mix, so the classes'
  shares of the total go round in a cycle and never settle. What decides the fate of the run is the
  **net reproduction rate** $r = s_1 s_2 \cdots s_{n-1} f_n$, the number of daughters that a newly
  hatched female can expect. The run is **growing** if each generation is larger than the last,
  **declining** if each is smaller, and **cycling** if the same numbers return for ever.

  The classes differ in size by many powers of ten, so plot them on a logarithmic scale, and do not
  round to whole fish. In NumPy, `L @ x` is a matrix product and `np.linalg.matrix_power(L, k)` is
  $L^k$. To plot each column of a table and keep the figure as your answer:

  ```python
  my_plot, ax = plt.subplots()
  ax.semilogy(table)  # or ax.plot(np.log(table))
  ```
exercises: [salmon_cycle, salmon_decline, salmon_boom, salmon_crash]
