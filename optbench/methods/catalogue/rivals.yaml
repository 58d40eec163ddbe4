# Other programs' solvers. Each keeps its own line search and restarts.
- name: scipy-cg
  title: SciPy's CG
  solver: scipy-cg

- name: scipy-bfgs
  title: SciPy's BFGS
  solver: scipy-bfgs

- name: scipy-lbfgsb
  title: SciPy's L-BFGS-B
  solver: scipy-lbfgsb

- name: cg-descent
  title: CG_DESCENT (needs pycgdescent)
  printed: {name: CG_DESCENT, title: CG_DESCENT}
  solver: cg-descent
