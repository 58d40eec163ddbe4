# Dense quasi-Newton methods: n^2 numbers of memory, and O(n^2) work a step.
# Their options: scaling (initial or none), m (y + m s for y), secant and sigma (d = -H g - sigma |H g| g).
- name: bfgs
  title: BFGS
  source: Broyden (1970); Fletcher (1970); Goldfarb (1970); Shanno (1970)
  direction: bfgs
  line_search: &loose {name: strong-wolfe, c1: 1e-4, c2: 0.9}

- name: dfp
  title: DFP
  source: Davidon (1959); Fletcher and Powell (1963)
  direction: {name: dfp, scaling: none}  # scaling tends to make H too small, which DFP is slow to mend
  line_search: {name: strong-wolfe, c1: 1e-4, c2: 0.1}

- name: sr1
  title: Symmetric rank-one update
  source: Broyden (1967)
  direction: sr1
  line_search: {name: strong-wolfe, c1: 1e-4, c2: 0.5}

- name: mbfgs
  title: Modified BFGS, with y + m s for y and a constant m
  printed: {title: Modified BFGS}
  source: Li and Fukushima (2001)
  direction: {name: bfgs, m: 1e-6}
  line_search: *loose

- name: wei-li-qi
  title: BFGS with a secant vector that uses the values of f
  printed: {title: BFGS}
  source: Wei, Li and Qi (2006)
  direction: bfgs
  secant: y + (2*(f_old - f) + dot(g + g_old, s)) / dot(s, s) * s
  line_search: *loose

- name: zhang-deng-chen
  title: BFGS with a secant vector that is exact along the step for a cubic
  printed: {title: BFGS}
  source: Zhang, Deng and Chen (1999)
  direction: bfgs
  secant: y + (6*(f_old - f) + 3*dot(g + g_old, s)) / dot(s, s) * s
  line_search: *loose

- name: al-bayati
  title: Self-scaling variable metric update
  source: Al-Bayati (1991)
  direction: al-bayati
  line_search: &papers {name: strong-wolfe, c1: 1e-4, c2: 0.2}

- name: al-bayati-hassan
  title: Self-scaling update with y + m s for y, (26)-(27)
  printed: {title: Self-scaling update}
  source: Al-Bayati and Hassan (2010)
  direction: {name: al-bayati, m: 1e-6}
  line_search: *papers

# B is the diagonal of a matrix: the least change, in the Frobenius norm, after which s'B s = s.y. It need not stay
# positive, so a component below `least` takes the step of steepest descent. That safeguard is ours.
- name: diagonal-qn
  title: Diagonal quasi-Newton update for the weak secant equation
  source: Zhu, Nazareth and Wolkowicz (1999)
  direction: -g ./ B if B >= least else -g
  variables:
    B:
      start: ones
      next: B + (dot(s, y) - dot(B, s.^2)) / norm(s.^2)^2 * s.^2
  parameters: {least: 1e-6}
  step: 1
  line_search: *loose
