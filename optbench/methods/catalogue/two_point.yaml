# Al-Bayati and Ahmed's Algorithms I-IV: Hestenes-Stiefel directions with a two-point first step.
- name: two-point-1
  title: Hestenes-Stiefel CG with the two-point step alpha1
  printed: {title: Hestenes–Stiefel CG}
  <<: &frame
    source: Al-Bayati and Ahmed (2006)
    line_search: {name: bunday, slope: 0.1}
    restart: [every-n, powell]
  direction: {name: extended-hs, rho: never}
  step: {name: two-point, formula: alpha1}
- name: two-point-2
  title: Hestenes-Stiefel CG with the two-point step alpha2
  printed: {title: Hestenes–Stiefel CG}
  <<: *frame
  direction: {name: extended-hs, rho: never}
  step: {name: two-point, formula: alpha2}
- name: two-point-3
  title: Extended CG for the exponential model, with its two-point step alpha3
  printed: {title: Extended CG for the exponential model}
  <<: *frame
  direction: {name: extended-hs, rho: always}
  step: {name: two-point, formula: alpha3}
- name: two-point-hybrid
  title: The hybrid of the three two-point steps
  <<: *frame
  direction: {name: extended-hs, rho: outside}
  step: {name: two-point, formula: hybrid}
