name: twopoint
order: 1
authors: A. Y. Al-Bayati and H. I. Ahmed
title: Two-point stepsize gradient algorithms for unconstrained optimization
source: Al-Bayati and Ahmed (2006)
inference: firm

layout:
  names:
    alpha1: \alpha_{k1}
    alpha2: \alpha_{k2}
    alpha3: \alpha_{k3}
    problem: Function
    powell: Powell
    wood: Wood
    cantrel: Canterl
    rosen: Rosen
    cubic: Cubic
    sum: Sum
    edeger: Edeger
    beal: Beal
    shallow: Shallow
    wolfe: Wolfe

readings:
  as-run:
    caption: >-
      Unlike the text, the two-point step is the first trial inside the bracket of Bunday's search, and that bracket's
      right end takes the place of the last point. The 3/2 of eq. 35 is 1, rho is 1, the hybrid ends with g.s / s.s in
      place of alpha1, and Beal starts at (1, 1). The appendix's misprints are mended.
    algorithms:
      - {name: alpha1, method: two-point-1, step: {name: two-point-bracket, formula: alpha1}, descent_check: false}
      - {name: alpha2, method: two-point-2, step: {name: two-point-bracket, formula: alpha2}, descent_check: false}
      - {name: alpha3, method: two-point-3, step: {name: two-point-bracket, formula: alpha3}, rho: never, descent_check: false}
      - {name: hybrid, method: two-point-hybrid, step: {name: two-point-bracket, formula: hybrid}, rho: never, descent_check: false}
    line_search: {name: bunday, proposal: interior, slope: 0.1, trials: 100, accept_failure: true, retreat: true}
    stop: &stop {gradient: 1e-5, norm: 2, evaluations: 3000}
    summation: sequential
    maths: portable
    problems: &rows
      powell: twopoint/powell
      wood: twopoint/wood
      cantrel: twopoint/cantrel
      rosen: twopoint/rosen-as-run
      cubic: twopoint/cubic-as-run
      sum: classic/sum-of-quartics
      edeger: classic/edger
      beal: twopoint/beal-as-run
      shallow: classic/shallow
      wolfe: classic/wolfe

  literal:
    caption: >-
      The step formulas are taken as they come, with no search, as Algorithms I-IV state them; after a restart the
      step is halved until f falls. The appendix is as printed wherever it defines a function.
    algorithms:
      - {name: alpha1, method: two-point-1, descent_check: false}
      - {name: alpha2, method: two-point-2, descent_check: false}
      - {name: alpha3, method: two-point-3, descent_check: false}
      - {name: hybrid, method: two-point-hybrid, descent_check: false}
    line_search: {name: none, any_sign: true, halve: true}
    stop: *stop
    summation: sequential
    maths: portable
    problems:
      <<: *rows
      rosen: twopoint/rosen-printed
      cubic: twopoint/cubic-printed
      beal: twopoint/beal

  fair:
    caption: >-
      Each step formula, with its rho, gives the first trial of the same strong Wolfe search, under the same restarts,
      on the standard forms of the problems. Plain Hestenes-Stiefel and steepest descent, which the paper mentions but
      does not run, are added.
    algorithms:
      - {name: alpha1, method: two-point-1}
      - {name: alpha2, method: two-point-2}
      - {name: alpha3, method: two-point-3}
      - {name: hybrid, method: two-point-hybrid}
      - {name: hs}
      - {name: sd}
    line_search: {name: strong-wolfe, c1: 1e-4, c2: 0.1}
    restart: [every-n, powell]
    stop: *stop
    summation: sequential
    maths: portable
    problems:
      <<: *rows
      rosen: classic/rosenbrock
      cubic: classic/cubic
      beal: twopoint/beal
