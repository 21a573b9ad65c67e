title: Three matrices for one fly
source: Plant, sections 2 and 3.
prompt: |
  Take a step of $\Delta = 10$ days, which gives eight classes, $n = 0$ to 7. Give each answer as a
  vector with one entry for each class.
data: [medfly]
parts:
  - name: medfly_phi
    kind: vector
    between: [0, 1]
    prompt: Compute $\varphi_n$. For Methods 1 and 2 these are also the $P_n$, except in the last class.
    mistakes:
      from_birth: These are chances of surviving from birth. $\varphi_n$ is the chance of surviving class $n$ alone.
      last_is_zero: The last $P$ is 0, but the last $\varphi$ is not. Method 3 needs it.
  - name: medfly_F1
    kind: vector
    points: 2
    between: [0, null]
    prompt: Compute $F_n$ by Method 1.
    follows: [medfly_phi]
    mistakes:
      step_forgotten: $m$ is a rate per day, so the factor $\Delta$ is needed. The paper leaves it out.
    credit: {step_forgotten: 0.25}
  - name: medfly_F2
    kind: vector
    points: 2
    between: [0, null]
    prompt: Compute $F_n$ by Method 2.
    follows: [medfly_phi]
    hint: The newborns survive with a power of $P_0$, and their mothers with $P_n$.
  - name: medfly_v
    kind: vector
    prompt: Compute $v_n$, with the $\lambda$ of Euler's equation.
    follows: [medfly_phi]
    routes: [from_the_euler_root]
    mistakes:
      one_day_of_growth: $\lambda$ is the growth in one day. Divide by $\lambda^\Delta$.
    credit: {one_day_of_growth: 0.25}
  - name: medfly_P3
    kind: vector
    points: 2
    between: [0, 1]
    prompt: Compute $P_n$ by Method 3. The last entry is 0.
    follows: [medfly_phi, medfly_v]
    mistakes:
      logarithms_of_phi: The logarithms are of $v_n$, not $\varphi_n$. The paper misprints this.
      as_in_method_1: These are the $P_n$ of Methods 1 and 2. Method 3 has a formula of its own.
    credit: {as_in_method_1: 0}
  - name: medfly_F3
    kind: vector
    points: 3
    between: [0, null]
    partial: entries
    prompt: Compute $F_n$ by Method 3's double integral.
    follows: [medfly_phi, medfly_v]
    hint: A mother can pass into the next class during the step, so $y + t$ runs up to $(n + 2)\Delta$.
  - name: medfly_F3_sum
    kind: vector
    points: 2
    between: [0, null]
    partial: entries
    prompt: Compute $F_n$ by Method 3 with $K = 10$ subclasses.
    follows: [medfly_phi, medfly_v]
    hint: Both $j$ and $k$ run from 0 to $K - 1$.
