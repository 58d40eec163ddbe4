# Gradient methods: the direction is -g, and the step makes the method.
- name: sd
  title: Steepest descent
  source: Cauchy (1847)
  direction: steepest

# A `step` formula has these defaults: the direction -g and the line search gll.
- name: bb
  title: Barzilai-Borwein, the long step (the same as bb1)
  printed: {title: Barzilai–Borwein}
  source: Barzilai and Borwein (1988); Raydan (1997)
  step: dot(s, s) / dot(s, y)

- name: bb1
  title: Barzilai-Borwein, the long step
  printed: {title: Barzilai–Borwein}
  method: bb

- name: bb2
  title: Barzilai-Borwein, the short step
  printed: {title: Barzilai–Borwein}
  source: Barzilai and Borwein (1988)
  step: dot(s, y) / dot(y, y)

- name: abb
  title: Adaptive Barzilai-Borwein
  printed: {title: Adaptive Barzilai–Borwein}
  source: Zhou, Gao and Dai (2006)
  step: short if short / long < kappa else long
  where:
    long: dot(s, s) / dot(s, y)
    short: dot(s, y) / dot(y, y)
  parameters: {kappa: 0.5}

# A short step that is not positive has no place in the minimum, so it is taken as very long.
- name: abbmin
  title: Adaptive Barzilai-Borwein, with the least of the recent short steps
  printed: {name: ABBmin, title: Adaptive Barzilai–Borwein}
  source: Frassoldati, Zanni and Zanghirati (2008)
  step: min_last(short if short > 0 else 1e30, m + 1) if short > 0 and short / long < tau else long
  where:
    long: dot(s, s) / dot(s, y)
    short: dot(s, y) / dot(y, y)
  parameters: {tau: 0.8, m: 9}
