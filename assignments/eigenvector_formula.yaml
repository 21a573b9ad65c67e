title: A formula for the eigenvectors
source: Monagan, section 3.
prompt: |
  Let $x$ stand for an eigenvalue of a classical Leslie matrix, so that $c(x) = 0$. Since $f_n > 0$,
  $x$ is not 0. Every row of $Lv = xv$ after the first links one entry of $v$ to the entry before it,
  so you can find $v$ without knowing the value of $x$.
symbols: {x: positive, 'f1:5': positive, 's1:5': positive}
parts:
  - name: eigvec_3
    kind: expression
    points: 2
    up_to: scale
    modulo: cubic
    prompt: For $n = 3$, find an eigenvector $v$ in terms of $x$ and the rates.
    abbreviations: survivorships
    mistakes:
      times_x: You multiplied by $x$. Row 2 says $s_1 v_1 = x v_2$, so you must divide.
    credit: {times_x: 0.25}
    hint: Choose $v_1 = 1$ and work down rows 2 and 3.
  - name: eigvec_residual
    kind: expression
    points: 2
    prompt: |
      Still with $n = 3$, take $v_1 = 1$ and get $v_2$ and $v_3$ from rows 2 and 3. Compute the vector
      $Lv - xv$, *without* using $c(x) = 0$. You will need its first entry for the proof below.
    abbreviations: survivorships
    mistakes:
      already_reduced: It is zero once you use $c(x) = 0$. Give it as it stands before that step.
      other_scale: This is for an eigenvector at another scale. Take $v_1 = 1$.
    credit: {other_scale: 0.5}
  - name: eigvec_general
    kind: function
    returns: expression
    arguments: [n]
    example: [3]
    trials: [[2], [4], [5], [7]]
    up_to: scale
    modulo: polynomial
    points: 2
    prompt: Write a function that returns an eigenvector for any $n \ge 2$, as a list or a SymPy matrix.
    abbreviations: survivorships
    mistakes:
      single_survival: Each entry needs all the survival rates before it, not just the last one.
  - name: eigvec_proof
    kind: written
    points: 2
    prompt: Prove that your general $v$ satisfies $Lv = xv$ whenever $c(x) = 0$. You may use the formula for $c(x)$.
    rubric:
      - {points: 1, text: 'Checks rows 2 to $n$, which hold for every $x \ne 0$.'}
      - {points: 1, text: 'Shows that row 1 of $Lv - xv$ is a multiple of $c(x)$.'}
    model_answer: |
      Take $v_k = l_k / x^{k-1}$. For $k \ge 2$, row $k$ of $Lv$ is
      $s_{k-1} v_{k-1} = l_k / x^{k-2} = x v_k$. Row 1 of $Lv - xv$ is

      $$\sum_{k=1}^n \frac{f_k l_k}{x^{k-1}} - x = -\frac{c(x)}{x^{n-1}},$$

      which is 0 when $c(x) = 0$. And $v \ne 0$, because $v_1 = 1$.
