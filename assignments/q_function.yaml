title: Turning the polynomial inside out
source: Monagan, exercise 3.2.
prompt: |
  The terms of $c(x)$ pull in different directions, which makes its roots hard to count. For $x > 0$,
  define a friendlier function $q$ by

  $$c(x) = x^n\,\bigl(1 - q(x)\bigr),$$

  where $c(x) = \det(xI - L)$ and $L$ is classical.
symbols: {x: positive, 'f1:5': positive, 's1:5': positive}
parts:
  - name: q_3
    kind: expression
    prompt: Find $q(x)$ for $n = 3$.
    routes: [from_the_polynomial]
    abbreviations: survivorships
    mistakes:
      complement: This is $c(x)/x^3$, which is $1 - q(x)$.
  - name: q_general
    kind: function
    returns: expression
    arguments: [n]
    example: [3]
    trials: [[2], [4], [5], [7]]
    points: 2
    prompt: Write a function that returns $q(x)$ for any $n \ge 2$.
    abbreviations: survivorships
    mistakes:
      powers_too_low: The powers of $x$ are off by one. Even the term with $f_1$ is divided by $x$.
      one_survival_too_many: Each term has one survival rate too many. The term with $f_1$ has none.
    credit: {powers_too_low: 0.25, one_survival_too_many: 0.25}
  - name: q_proof
    kind: written
    points: 3
    prompt: Explain why $q(\lambda) = 1$ for a positive eigenvalue $\lambda$, and why $L$ has exactly one positive eigenvalue.
    rubric:
      - {points: 1, text: 'From $c(\lambda) = 0$ and $\lambda^n \ne 0$, concludes that $q(\lambda) = 1$, and the converse.'}
      - {points: 1, text: '$q$ is strictly decreasing, so there is at most one solution.'}
      - {points: 1, text: '$q$ is continuous and runs from $\infty$ to 0, so there is at least one.'}
    model_answer: |
      For $\lambda > 0$ the factor $\lambda^n$ is not zero, so $c(\lambda) = 0$ exactly when
      $q(\lambda) = 1$. Each term $f_k l_k / x^k$ of $q$ is zero or strictly decreasing, and the last
      is not zero, so $q$ is strictly decreasing. It is continuous, tends to $\infty$ as $x \to 0$,
      and tends to 0 as $x \to \infty$. So it takes the value 1 once and only once.
illustrations: [crossing]
