# The torsion of a square bar, from the MINPACK-2 collection, without its bounds: see docs/own-problems.md.
# x holds the stress potential v at the m by m inner points of a grid on the unit square. On the edge, v = 0.
title: Elastic-plastic torsion
algorithms: [hz, prp+, lbfgs]
problems:
  - name: torsion
    f: sum(sum((v(i+1, j) - v(i, j))^2 + (v(i, j+1) - v(i, j))^2, i, 0, m), j, 0, m) / 2 - c * h^2 * sum(x[i], i, 1, n)
    parameters: {c: 5}  # the angle of twist; a list gives a row for each value
    where:
      m: floor(sqrt(n))
      h: 1 / (m + 1)
      v(i, j): x[(j - 1)*m + i] if i >= 1 and i <= m and j >= 1 and j <= m else 0
      column: mod(i - 1, m) + 1
      row: floor((i - 1) / m) + 1
    start: h * min(column, m + 1 - column, row, m + 1 - row)
    sizes: {square: true}
    dimensions: [2500, 10000]
stop: {gradient: 1e-6, norm: inf}
layout: {metrics: [noi, nof, f]}
