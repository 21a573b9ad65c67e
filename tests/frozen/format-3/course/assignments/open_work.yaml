title: Open answers, a file and a heat map
prompt: Use counts.csv.
solution: shared_work
prefix: open
files: [counts.csv]
parts:
  - {name: open_pair, kind: vector, prompt: Any two numbers with the total of the file., accept: adds_up}
  - {name: open_map, kind: plot, prompt: Show your pair as a heat map with one row.}
