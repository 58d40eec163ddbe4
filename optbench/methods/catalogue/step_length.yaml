# Gradient methods without a line search: x = x - (v / L) g, where L estimates the Lipschitz constant of g.
- name: fixed-step
  title: Gradient descent with a fixed step
  printed: {title: Gradient descent}
  first_step: first
  step: length
  parameters: {first: 0.01, length: 0.01}
  line_search: none
- name: ssw16
  title: Shi and Shen's step, with L the largest s.y / s.s so far
  printed: {title: Shi and Shen's step}
  <<: &ssw
    source: Shi and Shen (2005)
    first_step: v / L0
    parameters: {v: 0.8, L0: 1, M: 1e8}
    where: {L_old: v / alpha}
    line_search: none
  step: v / min(M, max(L_old, dot(y, s) / dot(s, s)))
- name: ssw17
  title: Shi and Shen's step, with L the largest y.y / s.y so far
  printed: {title: Shi and Shen's step}
  <<: *ssw
  step: v / min(M, max(L_old, dot(y, y) / dot(y, s)))
- name: ssw18
  title: Shi and Shen's step, with L the largest |y| / |s| so far
  printed: {title: Shi and Shen's step}
  <<: *ssw
  step: v / min(M, max(L_old, norm(y) / norm(s)))
- name: ssw19
  title: Shi and Shen's step, with L from the last decrease in f
  printed: {title: Shi and Shen's step}
  <<: *ssw
  step: v / min(M, max(L0, 2*(f - f_old + alpha*norm(g_old)^2) / (alpha^2*norm(g_old)^2)))
- name: nssw
  title: Al-Bayati and Latif's step, as printed
  printed: {title: Al-Bayati and Latif's step}
  source: Al-Bayati and Latif (2009)
  step: lipschitz-estimate
  line_search: none
- name: nssw-as-run
  title: Al-Bayati and Latif's step, in the form that their tables point to
  printed: {title: Al-Bayati and Latif's step}
  source: Al-Bayati and Latif (2009)
  first_step: 1
  step: >-
    v / min(M, max(sqrt(abs(dot(s, s) / dot(s, y))), dot(s, y) / norm(y), dot(g, y) / norm(s),
    2*dot(s, y) / dot(s, s)))
  parameters: {v: 0.8, M: 1e8}
  line_search: none
