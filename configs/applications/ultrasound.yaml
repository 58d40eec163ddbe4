# A least-squares fit of three parameters to 54 measurements: see docs/own-problems.md.
# The data, the model and the two starts are "Chwirut2" of NIST's Statistical Reference Datasets.
title: Fit of exp(-b1 t) / (b2 + b3 t) to an ultrasonic calibration
algorithms: [hz, bfgs]
problems:
  - name: ultrasound
    f: sum((model(t[j]) - y[j])^2, j, 1, len(t))
    where:
      model(u): exp(-x[1]*u) / (x[2] + x[3]*u)
      t: {file: ultrasound.csv, column: distance}
      y: {file: ultrasound.csv, column: response}
    start: [0.1, 0.01, 0.02]
    starts: [1, [0.15, 0.008, 0.01]]
    measures: {b1: "x[1]", b2: "x[2]", b3: "x[3]"}
stop: {gradient: 1e-3}
layout: {metrics: [nof, b1, b2, b3]}
