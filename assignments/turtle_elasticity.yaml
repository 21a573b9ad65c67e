title: Which rate matters most?
source: Rates from Crouse, Crowder and Caswell, "A stage-based population model for loggerhead sea turtles and implications for conservation", Ecology 68, 1987, Table 4.
prompt: |
  The **elasticity** of an entry $a_{ij}$ is the per cent by which $\lambda^+$ rises when that entry rises
  by one per cent:

  $$e_{ij} = \frac{a_{ij}\,v_i\,w_j}{\lambda^+\,(v \cdot w)}.$$

  We use it on the loggerhead turtles of `turtle_rates.csv`, with every fertility multiplied by `turtle_nesting`.
files: [turtle_rates.csv]
data: [turtle]
parts:
  - name: elasticities
    kind: function
    returns: matrix
    arguments: [A]
    points: 3
    prompt: Write a function that returns the matrix of elasticities of a stage matrix of any size.
    example: [[[0, 2], [0.5, 0.25]]]
    trials:
      - [[[0.3, 1.7], [0.45, 0.6]]]
      - [[[0, 1.2, 3.5], [0.35, 0.2, 0], [0, 0.55, 0.75]]]
      - [[[0.1, 0, 6, 14], [0.08, 0.62, 0, 0], [0, 0.21, 0.48, 0], [0, 0, 0.33, 0.86]]]
    mistakes:
      sensitivities: These are the sensitivities. Multiply each by $a_{ij}/\lambda^+$.
      vectors_swapped: The two eigenvectors are swapped. $v$ goes with the row, and $w$ with the column.
    credit: {vectors_swapped: 0.25}
    hint: The elasticities of a matrix sum to 1. `np.outer(v, w)` has the entries $v_i w_j$.
  - name: turtle_E
    kind: matrix
    rules: {some_values: false}
    may_repeat: true
    prompt: Compute the elasticities of the turtles' stage matrix.
    routes: [from_the_matrix]
  - name: turtle_chart
    kind: plot
    points: 2
    prompt: |
      Draw a chart against the stages 1 to 7, with three lines or sets of bars: the elasticities of $F_i$, of $P_i$
      and of $G_i$. Count that of $G_7$ as 0, and label the chart.
    rubric:
      - {points: 2, text: 'Three series against the stage, readable and labelled.'}
  - name: turtle_key_rate
    kind: choice
    choices: [fertility, staying, moving on]
    synonyms: {fertility: [F, eggs], staying: [P, stay], moving on: [G, move_on, move on, growth]}
    prompt: Add up the elasticities of each sort of rate. Which sort matters most?
    hint: Sum the first row, the diagonal, and the entries just below the diagonal.
