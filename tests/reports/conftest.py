import pytest

CONFIG = """
title: <b>R&D</b> 100%
algorithms:
  - fr
  - {name: "a_b & <i>50%</i>", beta: "dot(g, y) / dot(d, y)", source: Me_and I (2030)}
  - {name: "=1+1", method: sd}
problems:
  - rosenbrock
  - {name: "</script><img src=x>", f: "bowl.py:f", gradient: true, start: [1]}
dimensions: [2, 4, 6, 8, 10]
stop: {iterations: 200}
"""


@pytest.fixture
def config(write):
    write("def f(x):\n    return (x**2).sum(), 2 * x  # a bowl\n", "bowl.py")
    return write(CONFIG)
