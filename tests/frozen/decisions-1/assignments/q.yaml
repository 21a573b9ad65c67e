title: Q
prompt: Go.
parts:
  - {name: c, kind: choice, choices: [up, down], prompt: C}
  - {name: a, kind: number, points: 6, prompt: A}
  - {name: why, kind: written, points: 4, prompt: Why, model_answer: So.,
     rubric: [{points: 4, text: Right}]}
