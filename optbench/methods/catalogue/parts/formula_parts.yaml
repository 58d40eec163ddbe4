# Directions, step rules and line searches that are formulas.
#
#   kind, name    how a config names the part
#   worker        what works the formulas out: direction, step, armijo or bisection
#   options       each with its default and bounds. An option that the worker has is passed on to it.
#                 `whole` marks a whole number, and `if_none` is the formula that stands for the value none.
#   formulas, where, variables
#                 as in a config. They see the options by name.
#
# Write 1.0e-4 here, since YAML takes 1e-4 for text.

- kind: direction
  name: nazareth
  source: Nazareth (1977)
  title: d_new = -y + (y.y / y.d) d + (y_old.y / y_old.d_old) d_old, with no third term just after a restart.
  about: On a quadratic the directions are conjugate whatever the steps are, but after an inexact step one may point uphill.
  worker: direction
  formulas:
    direction: >-
      -y + dot(y, y)/dot(d, y)*d + dot(y_old, y)/dot(d_old, y_old)*d_old if cycle > 1
      else -y + dot(y, y)/dot(d, y)*d

- kind: step
  name: lipschitz-estimate
  source: Al-Bayati and Latif (2009)
  title: v / L, where L is the largest of its last value and four estimates of the Lipschitz constant (eq. 32).
  about: >-
    When f rises, v becomes 0.05^v. That is their step 6, whose V_k is read as v, since a vector there has no meaning.
  worker: step
  options:
    v: {default: 0.8, above: 0, below: 2}
    L0: {default: 1.0, above: 0, below_option: M}
    M: {default: 1.0e+8, above: 0}
  formulas:
    step: V / L
    first_step: V / L
  variables:
    V: {start: v, next: 0.05^V if f > f_old else V}
    L:
      start: L0
      next: >-
        min(M, max(L, ratio(dot(s, s), dot(s, y)), ratio(dot(s, y), norm(y)), ratio(dot(g, y), norm(s)),
        ratio(2*(f_old - f) + dot(s, y), dot(s, s))))
  where:
    ratio(a, b): a / b if b != 0 else 0

- kind: line_search
  name: max-armijo
  called: a modified Armijo rule
  source: Mohammed Ali, Al-Salih and Al-Bayati (2009)
  title: Non-monotone conditions (19)-(25), against the largest f of the last n iterates, or of `memory` of them.
  about: >-
    With s the trial step and sigma = c1, f may exceed that by -sigma t g.g (19), sigma t s.g (20), sigma t s.s (21),
    or by a sum of these (22)-(25). The sign of (21) is as printed, so it lets f rise. A step that does not go below
    the largest f must make the slope smaller.
  worker: armijo
  options:
    c1: {default: 1.0e-4}
    shrink: {default: 0.5}
    initial: {default: null}
    condition: {default: 19, whole: true, at_least: 19, at_most: 25}
    memory: {default: null, whole: true, at_least: 1, if_none: n}
  formulas:
    accept: >-
      f_new <= f_max + c1*alpha_new*allowance
      and (f_new < f_max or abs(dot(g_new, d_new)) < -dot(g, d_new))
  where:
    f_max: max_last(f, memory)
    a: -dot(g, g)
    b: alpha_new*dot(g, d_new)
    c: alpha_new*alpha_new*dot(d_new, d_new)
    allowance: >-
      a if condition == 19 else b if condition == 20 else c if condition == 21 else a + b if condition == 22
      else a + c if condition == 23 else b + c if condition == 24 else a + b + c

- kind: line_search
  name: yuan-wei-lu
  called: Yuan-Wei-Lu
  source: Yuan, Wei and Lu (2017)
  title: The modified weak Wolfe-Powell conditions, by bisection.
  about: >-
    With m(u) = min(-delta1 g.d, delta u |d|^2), a step t is accepted if f rises by at most delta t g.d + t m(t / 2),
    and the slope is at least sigma g.d + m(t).
  worker: bisection
  options:
    delta: {default: 0.1, above: 0, below: 0.5, below_option: sigma}
    delta1: {default: 0.05, above: 0, below_option: delta}
    sigma: {default: 0.9, above: 0, below: 1}
    initial: {default: null}
    trials: {default: 60}
    accept_failure: {default: false}
  formulas:
    decrease: >-
      f_new <= f + delta*alpha_new*dot(g, d_new)
      + alpha_new*min(-delta1*dot(g, d_new), delta*alpha_new/2*norm(d_new)^2)
    curvature: dot(g_new, d_new) >= sigma*dot(g, d_new) + min(-delta1*dot(g, d_new), delta*alpha_new*norm(d_new)^2)
