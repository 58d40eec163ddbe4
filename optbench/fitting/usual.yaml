# The field's usual choices, written as a config's `unknown` is. Of two equally good choices, the earlier one is taken.
# A mapping from built-in methods gives each of them its own value, and the others none.

# Every combination of these is tried.
first:
  method:                                         # another program, in place of each method that it has
    - own
    - {prp+: scipy-cg, prp: scipy-cg, bfgs: scipy-bfgs, lbfgs: scipy-lbfgsb}
    - {hz: cg-descent}                            # if it is installed
  line_search:
    - {name: strong-wolfe, c2: [0.1, 0.9, 0.5, 0.4, 0.01, 0.001]}
    - {name: wolfe, c2: [0.9, 0.1, 0.5]}
    - {name: gilbert-nocedal, c2: [0.1, 0.9]}
    - {name: shanno-phua, c2: [0.9, 0.1]}
    - approximate-wolfe
    - {name: luksan, c2: [0.8, 0.9]}
    - {name: bisection, c2: [0.9, 0.1]}
    - bunday
    - exact
    - {name: armijo, shrink: [0.5, 0.8, none]}
    - {name: armijo, shrink: [0.5, 0.8], c1: 0.1}
    - {name: gll, shrink: [0.5, none]}
    - goldstein
    - {name: zoom, c2: [0.1, 0.9]}
    - golden-section
    - own
  first_trial:
    - own
    - 1                                           # always 1
    - {step: 1}                                   # 1, after a first move of length 1
    - alpha * norm(d) / norm(d_new)               # as long a move as the last one
    - 2 * (f - f_old) / dot(g, d_new)             # the minimum of a parabola that repeats the last decrease in f
  restart: [none, powell, every-n, [powell, every-n], own]
  memory: [5, 10, 3, 7, 20, own]
  stop:
    - {gradient: [1e-5, 1e-6, 1e-4, 1e-3, 1e-7, 1e-8], norm: [2, inf]}
    - when:
        - norm(g) <= 1e-5 * max(1, norm(x))
        - norm(g) <= 1e-6 * max(1, norm(x))
        - norm_inf(g) <= 1e-5 * (1 + abs(f))
        - norm_inf(g) <= 1e-6 * (1 + abs(f))
        - abs(f - f_old) <= 1e-6
        - abs(f - f_old) <= 1e-6 * max(1, abs(f_old))
    - own
    - gradient: 1e-5                              # SciPy's defaults: its L-BFGS-B also stops on the change in f
      norm: inf
      when:
        lbfgs: &change f_old - f <= 2.220446049250313e-9 * max(abs(f_old), abs(f), 1)
        scipy-lbfgsb: *change
  offset: [own, {nof: -1, nog: -1}, {noi: 1}, {noi: 1, nof: -1, nog: -1}]
  summation: [lanes]
  maths: [portable]

# These leave many short runs as they are under one of the choices above. So they are tried later, as changes to the
# best candidate.
later:
  line_search:
    - {name: strong-wolfe, c2: [0.1, 0.9, 0.5, 0.4], c1: [0.001, 0.01]}
    - {name: strong-wolfe, c2: [0.9, 0.5, 0.4], c1: 0.1}
    - {name: strong-wolfe, c2: [0.1, 0.9], rounding: 0}
    - {name: wolfe, c2: [0.9, 0.1, 0.5], c1: [0.001, 0.01]}
    - {name: gilbert-nocedal, c2: [0.1, 0.9], rounding: 0}
    - {name: shanno-phua, c2: [0.9, 0.8], accept_failure: [false, true]}
    - {name: armijo, shrink: [0.5, 0.8], c1: [0.001, 0.01]}
    - {name: zoom, c2: [0.1, 0.9], interpolation: quadratic}
    - {name: zoom, c2: [0.5, 0.4]}
    - {name: golden-section, tolerance: [1e-3, 1e-4, 1e-6]}
    - {name: golden-section, interval: 1}
  stop:
    - when:
        - abs(f - f_old) <= 1e-5
        - abs(f - f_old) <= 1e-8
        - abs(f - f_old) <= 1e-5 * max(1, abs(f_old))
        - abs(f - f_old) <= 1e-8 * max(1, abs(f_old))
    - gradient: [1e-6, 1e-5]                      # Himmelblau's rule
      when: abs(f - f_old) < 1e-5 * (abs(f_old) if abs(f_old) > 1e-5 else 1)
  restart: [angle]
  memory: [4, 6, 8, 15]
  summation: [sequential]
  maths: [system]
