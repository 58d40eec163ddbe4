- name: lbfgs
  title: Limited-memory BFGS
  printed: {name: L-BFGS}
  direction: lbfgs
  source: Nocedal (1980); Liu and Nocedal (1989)
  line_search: {name: strong-wolfe, c2: 0.9}
