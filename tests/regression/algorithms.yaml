# Every built-in algorithm of release 0.1.0 as it comes. The rivals are in rivals.yaml.
algorithms: [
  fr, prp, prp+, hs, dy, cd, ls, dl, dl+, tas, hus, gn, hdy, hdyz, ls-cd, sd, bb, bb1, bb2, abb, lbfgs,
  pair-conjugate, pair-conjugate-adaptive, bfgs, dfp, sr1, mbfgs, al-bayati, al-bayati-hassan,
  fixed-step, ssw16, ssw17, ssw18, ssw19, nssw, nssw-as-run, three-term-ats, three-term-hs, three-term-dl,
  memoryless-bfgs, threecg, nazareth, two-point-1, two-point-2, two-point-3, two-point-hybrid,
  hz, dk,
]
problems:
  - {name: wood, dimensions: [12]}
  - {name: cutest/engval1, dimensions: [150]}
stop: {iterations: 150}
