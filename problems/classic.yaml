title: The classic small test functions, most in their extended forms
source: Al-Bayati and Ahmed (2006)
problems:
  rosenbrock:
    title: Extended Rosenbrock
    source: Rosenbrock (1960)
    f: sum(100*(b - a^2)^2 + (1 - a)^2, i, 1, n, 2)
    where: &pairs
      a: x[i]
      b: x[i+1]
    start: [-1.2, 1]
    sizes: &even {multiple: 2}
    minimum: 0
    minimizer: [1]
    properties: &blocks [least-squares, block-separable]
  powell:
    title: Extended Powell singular
    source: Powell (1962)
    f: sum((a + 10*b)^2 + 5*(c - e)^2 + (b - 2*c)^4 + 10*(a - e)^4, i, 1, n - 3, 4)
    where: &fours
      a: x[i]
      b: x[i+1]
      c: x[i+2]
      e: x[i+3]
    start: [3, -1, 0, 1]
    sizes: &by-four {multiple: 4}
    minimum: 0
    minimizer: [0]
    properties: [convex, least-squares, block-separable]
  wood:
    title: Extended Wood
    source: Colville (1968)
    f: >-
      sum(100*(b - a^2)^2 + (1 - a)^2 + 90*(e - c^2)^2 + (1 - c)^2
      + 10.1*((b - 1)^2 + (e - 1)^2) + 19.8*(b - 1)*(e - 1), i, 1, n - 3, 4)
    where: *fours
    start: [-3, -1]
    sizes: *by-four
    minimum: 0
    minimizer: [1]
    properties: *blocks
  miele-cantrell:
    title: Extended Miele and Cantrell, with the arctangent
    f: sum((exp(a) - b)^4 + 100*(b - c)^6 + atan(c - e)^4 + a^8, i, 1, n - 3, 4)
    where: *fours
    start: [1, 2, 2, 2]
    sizes: *by-four
    minimum: 0
    minimizer: [0, 1, 1, 1]
    properties: *blocks
    note: Often written with tan in place of atan.
  cubic:
    title: Extended cubic (White and Holst)
    f: sum(100*(b - a^3)^2 + (1 - a)^2, i, 1, n, 2)
    where: *pairs
    start: [-1.2, 1]
    sizes: *even
    minimum: 0
    minimizer: [1]
    properties: *blocks
  sum-of-quartics:
    title: Sum of quartics
    f: sum((x[i] - i)^4, i, 1, n)
    start: [2]
    minimum: 0
    minimizer: i
    properties: [convex, least-squares, separable]
  edger:
    title: Generalized Edger
    f: sum((a - 2)^4 + (a - 2)^2*b^2 + (b + 1)^2, i, 1, n, 2)
    where: *pairs
    start: [1, 0]
    sizes: *even
    minimum: 0
    minimizer: [2, -1]
    properties: *blocks
  beale:
    title: Extended Beale
    source: Beale (1958)
    f: sum((1.5 - a*(1 - b))^2 + (2.25 - a*(1 - b^2))^2 + (2.625 - a*(1 - b^3))^2, i, 1, n, 2)
    where: *pairs
    start: [1, 0.8]
    sizes: *even
    minimum: 0
    minimizer: [3, 0.5]
    properties: *blocks
  shallow:
    title: Generalized shallow
    f: sum((a^2 - b)^2 + (1 - a)^2, i, 1, n, 2)
    where: *pairs
    start: [-2]
    sizes: *even
    minimum: 0
    minimizer: [1]
    properties: *blocks
  wolfe:
    title: Generalized Wolfe
    f: >-
      (-t(1) + 2*x[2] - 1)^2 + sum((x[i-1] - t(i) + 2*x[i+1] - 1)^2, i, 2, n - 1) + (x[n-1] - t(n) - 1)^2
    where:
      t(i): x[i]*(3 - x[i]/2)
    start: [-1]
    sizes: {min: 2}
    minimum: 0
    properties: [least-squares, multimodal]
  strait:
    title: Generalized strait
    source: Al-Bayati and Latif (2009)
    f: sum((a^2 - b)^2 + 100*(1 - a)^2, i, 1, n, 2)
    where: *pairs
    start: [-2]
    sizes: *even
    minimum: 0
    minimizer: [1]
    properties: *blocks
  recip:
    title: Generalized reciprocal
    source: Al-Bayati and Latif (2009)
    f: sum((x[i] - 5)^2 + x[i+1]^2 + x[i+2]^2/(x[i+1] - x[i])^2, i, 1, n - 2, 3)
    start: [2, 5, 1]
    sizes: {multiple: 3}
    minimum: 0
    minimizer: [5, 0, 0]
    properties: *blocks
  dixon:
    title: Generalized Dixon
    source: Al-Bayati and Latif (2009)
    f: (1 - x[1])^2 + (1 - x[n])^2 + sum((x[i]^2 - x[i+1])^2, i, 1, n - 1)
    start: [-1]
    sizes: {min: 2}
    minimum: 0
    minimizer: [1]
    properties: [least-squares, multimodal]
  tri:
    title: Generalized Tri
    source: Mohammed Ali, Al-Salih and Al-Bayati (2009)
    f: sum((i*x[i]^2)^2, i, 1, n)
    start: [-1]
    minimum: 0
    minimizer: [0]
    properties: [convex, least-squares, separable]
  # Functions of two variables, run only by name. They are model-transcribed from the benchmark suites of SciPy and
  # BiteOpt; the survey that SciPy cites for them could not be opened. The start is our choice.
  booth:
    <<: &small
      source: Jamil and Yang (2013)
      start: [10, 10]
      sizes: 2
      by_name_only: true
    title: Booth
    f: (x[1] + 2*x[2] - 7)^2 + (2*x[1] + x[2] - 5)^2
    minimum: 0
    minimizer: [1, 3]
    properties: [quadratic, convex, least-squares]
    note: &own-start The function has no usual start. To check a paper, give its own under 'start'.
  matyas:
    <<: *small
    title: Matyas
    f: 0.26*(x[1]^2 + x[2]^2) - 0.48*x[1]*x[2]
    minimum: 0
    minimizer: [0]
    properties: [quadratic, convex, least-squares]
    note: *own-start
  three-hump-camel:
    <<: *small
    title: Three-hump camel
    f: 2*x[1]^2 - 1.05*x[1]^4 + x[1]^6/6 + x[1]*x[2] + x[2]^2
    minimum: 0
    minimizer: [0]
    properties: [multimodal]
    note: *own-start
  six-hump-camel:
    <<: *small
    title: Six-hump camel
    f: (4 - 2.1*x[1]^2 + x[1]^4/3)*x[1]^2 + x[1]*x[2] + (4*x[2]^2 - 4)*x[2]^2
    minimum: -1.031628453489877
    minimizer: [0.08984201310031807, -0.7126564030207396]
    properties: [multimodal]
    note: *own-start
  zettl:
    <<: *small
    title: Zettl
    f: (x[1]^2 + x[2]^2 - 2*x[1])^2 + 0.25*x[1]
    minimum: -0.003791237220468656
    minimizer: [-0.02989598505066038, 0]
    note: *own-start
  treccani:
    <<: *small
    title: Treccani
    f: x[1]^4 + 4*x[1]^3 + 4*x[1]^2 + x[2]^2
    minimum: 0
    minimizer: [-2, 0]
    properties: [least-squares, multimodal]
    note: *own-start
    short_name: trecanni
  colville:
    <<: *small
    like: wood
    title: Colville
    sizes: 4
    note: It is Wood's function. To check a paper, give its own start under 'start'.
  sphere:
    <<: *small
    title: Sphere
    f: sum(x[i]^2, i, 1, n)
    sizes: {min: 1}
    minimum: 0
    minimizer: [0]
    properties: [quadratic, convex, least-squares, separable]
    note: *own-start
  sum-squares:
    <<: *small
    title: Sum squares
    f: sum(i*x[i]^2, i, 1, n)
    sizes: {min: 1}
    minimum: 0
    minimizer: [0]
    properties: [quadratic, convex, least-squares, separable]
    note: *own-start
  dixon-price:
    <<: *small
    title: Dixon and Price
    f: (x[1] - 1)^2 + sum(i*(2*x[i]^2 - x[i-1])^2, i, 2, n)
    sizes: {min: 2}
    minimum: 0
    minimizer: 2^(2^(1 - i) - 1)
    properties: [least-squares]
    note: *own-start
