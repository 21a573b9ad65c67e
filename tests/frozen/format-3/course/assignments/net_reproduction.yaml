title: The net reproduction rate
source: Monagan, exercise 3.5.
prompt: |
  For a classical Leslie matrix (one with $s_n = 0$), the **net reproduction rate** is

  $$r = f_1 + f_2\,s_1 + f_3\,s_1 s_2 + \dots + f_n\,s_1 s_2 \cdots s_{n-1}.$$

  It tells the long-run trend with no eigenvalues at all. We try it on a herd of woodland caribou,
  counted in seven groups of two years each.
data: [caribou]
constraints:
  - {of: caribou_r, avoid: [0.92, 1.08]}
parts:
  - name: net_reproduction_rate
    kind: function
    points: 3
    arguments: [f, s]
    prompt: |
      Write a function that returns $r$. Its arguments `f` and `s` are lists of the same length
      $n$, and the last entry of `s` is 0. It must work for any $n \ge 2$.
    example: [[1, 2], [0.5, 0]]
    trials:
      - [[0.45, 1.7], [0.35, 0]]
      - [[0, 2.3, 1.15], [0.42, 0.77, 0]]
      - [[0.12, 0, 3.4, 0.65], [0.58, 0.83, 0.27, 0]]
      - [[0, 0, 0, 0, 910], [0.013, 0.21, 0.64, 0.55, 0]]
      - [[0.05, 0.3, 0.75, 1.1, 1.3, 1.05, 0.85, 0.6, 2.4], [0.66, 0.91, 0.95, 0.93, 0.88, 0.81, 0.72, 0.54, 0]]
    mistakes:
      plain_sum: &sum This is the plain sum of the fertility rates. Weight each by the chance of living to reach its group.
      one_survival_too_many: &many Each term has one survival rate too many. To reach group $k$, a female survives only groups $1$ to $k - 1$.
      one_survival_too_few: &few Each term has one survival rate too few. To reach group $k$, a female survives all of groups $1$ to $k - 1$.
    hint: Use the arguments `f` and `s`, not the caribou's rates, and do not assume their length.
  - name: caribou_r
    kind: number
    prompt: Compute $r$ for the caribou.
    follows: [net_reproduction_rate]
    mistakes:
      caribou_plain_sum: *sum
      caribou_one_too_many: *many
      caribou_one_too_few: *few
  - name: caribou_r_trend
    kind: choice
    choices: [growing, stable, declining]
    prompt: What does this $r$ predict for the herd?
    follows: [caribou_r]
    hint: Which value of $r$ means that each female exactly replaces herself?
  - name: net_reproduction_meaning
    kind: written
    points: 2
    prompt: Explain why $r$ is the average number of daughters that a newborn female will have in her life.
    rubric:
      - {points: 1, text: '$s_1 \cdots s_{k-1}$ is the chance that a newborn reaches group $k$.'}
      - {points: 1, text: 'There she has $f_k$ daughters on average, and the sum covers her whole life.'}
    model_answer: |
      To reach group $k$ she must survive each earlier group, which she does with probability
      $s_1 s_2 \cdots s_{k-1}$. If she gets there, she spends one step in it and has $f_k$
      daughters on average. The product is what she can expect from that group, and adding over
      all the groups covers her whole life.
