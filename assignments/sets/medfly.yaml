title: From a life table to a Leslie matrix
introduction: |
  Insects breed and die continuously, but a Leslie matrix moves in steps. This sheet compares three
  ways to turn one description into the other, for the Mediterranean fruit fly (medfly).

  **The life table.** Age $x$ is in days. A female lays daughters at the daily rate

  $$m(x) = a\,(x - b)\,e^{-c(x - b)}$$

  for $b < x < 80$, and $m(x) = 0$ at every other age, including $x = 80$.
  Her life has three stages: the immature stage (as an egg and then a larva), the pupal stage and the adult stage. Within a stage her death rate
  is constant, so if a share $p$ survives ten days of it, a share $p^{t/10}$ survives $t$ days. Her
  **survivorship** $l(x)$ is the chance of living from birth to age $x$. Use the adult's rate at
  age 80 and beyond too, so that $l(80)$ is not 0: the formulas below need $l$ up to age 90. In the long run the population
  is multiplied each day by the $\lambda$ that solves **Euler's equation**,

  $$\int_0^\infty \lambda^{-x}\,l(x)\,m(x)\,dx = 1.$$

  **The matrix.** Choose a step of $\Delta$ days. Class $n = 0, 1, 2, \dots$ holds the ages from
  $n\Delta$ to $(n + 1)\Delta$. The Leslie matrix has the fertilities $F_0, F_1, \dots$ across its first
  row, the survival rates $P_0, P_1, \dots$ just below its diagonal, and zeros elsewhere. The last class
  dies out, so its $P$ is 0. Write

  $$\varphi_n = \frac{l((n + 1)\Delta)}{l(n\Delta)}, \qquad v_n = \frac{\varphi_n}{\lambda^\Delta}.$$

  **Method 1** lets all births happen at the end of a step:

  $$P_n = \varphi_n, \qquad F_n = \Delta\,P_n\,m((n + 1)\Delta).$$

  **Method 2** has the same $P_n$. It takes the class at its middle age, and the step in two halves:

  $$F_n = P_0^{3/4} \int_{(n + 1/2)\Delta}^{(n + 1)\Delta} m(x)\,dx + P_n\,P_0^{1/4} \int_{(n + 1)\Delta}^{(n + 3/2)\Delta} m(x)\,dx.$$

  **Method 3** lets the ages within a class fall off as they do in the long run. Then

  $$P_n = \varphi_n \cdot \frac{\ln v_n}{\ln v_{n+1}} \cdot \frac{1 - v_{n+1}}{1 - v_n}.$$

  A mother starts $\xi$ days into her class and lays $t$ days into the step. With $y = n\Delta + \xi$,

  $$F_n = \frac{-\ln v_n}{\Delta\,(1 - v_n)} \int_0^\Delta \int_0^\Delta \varphi_0^{1 - t/\Delta}\,v_n^{\xi/\Delta}\,\frac{l(y + t)}{l(y)}\,m(y + t)\,d\xi\,dt.$$

  Instead of integrating, you can cut each class into $K$ **subclasses**. With $\delta = \Delta/K$,
  $p_n = \varphi_n^{1/K}$ and $q_n = v_n^{1/K}$,

  $$F_n = \delta\,\frac{1 - q_n}{1 - v_n} \sum_{j=0}^{K-1} \sum_{k=0}^{K-1} p_0^{K-j-1}\,q_n^k\,p_n^{\min(j, K-k)}\,p_{n+1}^{\max(j+k-K, 0)}\,m(n\Delta + (j + k)\delta).$$

  The sum only approximates the integral: with $K = 10$, an entry can differ from it by over a quarter.
  For the last class, any $p_{n+1}$ will do, since $m$ is 0 wherever it matters.

  You will need `from scipy.integrate import quad, dblquad` and `from scipy.optimize import brentq`. Write
  functions that take $\Delta$ as an argument: the last exercise uses them again.
exercises: [medfly_growth, medfly_matrices, medfly_comparison]
