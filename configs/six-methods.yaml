# A numerical section for a paper: see docs/reports.md.
#   optbench report configs/six-methods.yaml --format latex --class IEEEtran
# The method NEW is only an illustration. It has a formula in every part, and we claim nothing for it.
algorithms:
  - name: NEW
    beta: max(0, min(hs, dy)) - t*dot(g, s)/dot(d, z)
    where:
      z: y + max(0, theta)/dot(s, s)*s
      theta: 2*(f_old - f) + dot(g + g_old, s)
    parameters: {t: 0.1, delta: 1e-4, sigma: 0.1, eta: 0.85}
    variables:
      Q: {start: 1, next: eta*Q + 1}
      C: {start: f, next: (eta*Q_old*C + f)/Q}
    first_step: 1/norm_inf(g)
    step: alpha*norm(d)/norm(d_new)
    line_search:
      name: bisection
      decrease: f_new <= C + delta*alpha_new*dot(g, d_new)
      curvature: abs(dot(g_new, d_new)) <= -sigma*dot(g, d_new)
    restart: {when: "abs(dot(g, g_old)) > 0.2*dot(g, g) or cycle >= n"}
  - fr
  - prp+
  - dy
  - hz
  - lbfgs
problems:
  - andrei
  - name: torsion
    f: sum(sum((v(i+1, j) - v(i, j))^2 + (v(i, j+1) - v(i, j))^2, i, 0, m), j, 0, m) / 2 - c * h^2 * sum(x[i], i, 1, n)
    where:
      c: 5
      m: floor(sqrt(n))
      h: 1 / (m + 1)
      v(i, j): x[(j - 1)*m + i] if 1 <= i <= m and 1 <= j <= m else 0
      p: mod(i - 1, m) + 1
      q: floor((i - 1) / m) + 1
    start: h * min(p, m + 1 - p, q, m + 1 - q)
    dimensions: [2500, 10000]
dimensions: [100, 1000]
stop: {when: "norm_inf(g) <= max(1e-6, 1e-12*norm_inf(g0))"}
layout:
  names: {torsion: Elastic-plastic torsion}
figures: {tau: [1, 16]}
