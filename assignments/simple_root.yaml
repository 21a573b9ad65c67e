title: The positive eigenvalue is simple
source: Monagan, exercise 3.3.
prompt: |
  A root $a$ of a polynomial $c$ is **simple** if $(x - a)^2$ does not divide $c$, which is so exactly
  when $c'(a) \ne 0$. For a classical Leslie matrix and $x > 0$, write
  $c(x) = x^n\,(1 - q(x))$. The positive eigenvalue $\lambda^+$ is where $q(x) = 1$.
symbols: {x: positive, 'f1:5': positive, 's1:5': positive}
parts:
  - name: q_prime_3
    kind: expression
    prompt: Find the derivative $q'(x)$ for $n = 3$.
    routes: [derivative_of_q]
    abbreviations: survivorships
    mistakes:
      exponents_forgotten: The derivative of $x^{-k}$ is $-k\,x^{-k-1}$. The factor $k$ is missing.
    credit: {exponents_forgotten: 0.25}
  - name: q_prime_general
    kind: function
    returns: expression
    arguments: [n]
    example: [3]
    trials: [[2], [4], [5], [7]]
    points: 2
    prompt: Write a function that returns $q'(x)$ for any $n \ge 2$.
    abbreviations: survivorships
    mistakes:
      powers_raised: Differentiating lowers the power, from $-k$ to $-k - 1$.
    credit: {powers_raised: 0.25}
  - name: q_prime_sign
    kind: choice
    choices: [positive, negative, changes sign]
    synonyms:
      positive: ['+', '1', '+1', '> 0', '>0', always positive]
      negative: ['-', '-1', '< 0', '<0', always negative]
    prompt: What is the sign of $q'(x)$ for $x > 0$?
    hint: Look at the sign of each term.
  - name: simple_root_proof
    kind: written
    points: 2
    prompt: Prove that $\lambda^+$ is a simple root of $c$.
    rubric:
      - {points: 1, text: 'Differentiates $c = x^n (1 - q)$ and uses $q(\lambda^+) = 1$.'}
      - {points: 1, text: "Concludes from the sign of $q'$ that $c'$ is not zero there."}
    model_answer: |
      By the product rule, $c'(x) = n x^{n-1} (1 - q(x)) - x^n q'(x)$. At $\lambda^+$ the first term
      vanishes, because $q(\lambda^+) = 1$. No term of $q'$ is positive and the last is negative, so
      $c'(\lambda^+) = -(\lambda^+)^n q'(\lambda^+) > 0$, and the root is simple.
