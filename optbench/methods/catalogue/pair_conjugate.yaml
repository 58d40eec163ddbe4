- name: pair-conjugate
  title: The standard pair conjugate method
  source: VanWyk (1977)
  direction: pair-conjugate
  line_search: bunday
  restart: [every-n, {name: angle, cosine: 0.01}]
- name: pair-conjugate-adaptive
  title: The pair conjugate method, with a first trial from one more gradient
  printed: {title: The pair conjugate method}
  method: pair-conjugate
  source: Mohammed Ali, Al-Salih and Al-Bayati (2009)
  step: gradient-difference
