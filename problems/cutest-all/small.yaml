# Problems of a few variables. As S2MPJ (Gratton and Toint) translates them: model-transcribed, and compared with S2MPJ
# by the tests. A minimum listed by size is the one that CUTEst records, to its digits.
title: All the unconstrained problems of CUTEst that optbench has
source: Gould, Orban and Toint (2015)
problems:
  allinitu:
    title: All in it, unconstrained
    f: >-
      x[3] + x[4] - 4 + x[1]^2 + x[2]^2 + (x[3] + x[4])^2 + 2*sin(x[3])^2 + x[1]^2*x[2]^2 + (x[4] - 1)^2 + x[2]^4
      + (x[3]^2 + (x[1] + x[4])^2)^2 + (x[1] - 4 + sin(x[4])^2 + x[2]^2*x[3]^2)^2 + sin(x[4])^4
    start: [0]
    sizes: 4
  bard:
    like: mgh/bard
  beale:
    like: mgh/beale
    source: &mgh More, Garbow and Hillstrom (1981)
  biggs6:
    like: mgh/biggs-exp6
    source: &buckley Buckley (1989)
  box3:
    like: mgh/box
    start: [0, 10, 1]
  brkmcc:
    title: Quadratic with a pole along an ellipse
    source: *buckley
    f: (x[1] - 2)^2 + (x[2] - 1)^2 + 0.04/(1 - x[1]^2/4 - x[2]^2) + 5*(x[1] - 2*x[2] + 1)^2
    start: [2, 2]
    sizes: 2
    minimum: {2: 0.16904}
    note: The minimum is local. Just outside the ellipse, f falls without bound.
  brownbs:
    like: mgh/brown-badly-scaled
  brownden:
    like: mgh/brown-dennis
  cliff:
    like: andrei/ext-cliff
    title: Cliff
    source: *buckley
    sizes: 2
    properties: [convex]
  clusterls:
    title: Cluster, as least squares
    source: *buckley
    f: ((x[1] - x[2]^2)*(x[1] - sin(x[2])))^2 + ((cos(x[2]) - x[1])*(x[2] - cos(x[1])))^2
    start: [0]
    sizes: 2
    properties: &fit [least-squares]
  coolhansls:
    title: The matrix equation A X^2 + B X + C = 0 of a Cooley-Hansen economy
    # From Ceria (1995)
    f: sum(sum((sum(A(i, k)*square(k, j) + B(i, k)*X(k, j), k, 1, 3) + C(i, j))^2, j, 1, 3), i, 1, 3)
    where:
      X(i, j): x[3*(i - 1) + j]
      square(i, j): sum(X(i, l)*X(l, j), l, 1, 3)
      A(i, j): a[j] if i == 2 else 0
      B(i, j): b[3*(i - 1) + j]
      C(i, j): c[i] if j == 2 else 0
      a: [1.3725e-7, 937.62, -42.207]
      b: [0.0060893, -44.292, 2.0011, 1.388e-7, -1886, 42.362, -1.3877e-7, 42.362, -2.0705]
      c: [44.792, 948.21, -42.684]
    start: [0]
    sizes: 9
    minimum: 0
    properties: *fit
  cube:
    like: andrei/cube
    title: Cubic valley
    source: *buckley
    sizes: 2
  denschna:
    title: Dennis and Schnabel's example A
    # From Dennis and Schnabel (1983)
    f: x[1]^4 + (x[1] + x[2])^2 + (exp(x[2]) - 1)^2
    start: [1, 1]
    sizes: 2
    minimum: 0
    minimizer: [0]
    properties: *fit
  denschnb:
    like: andrei/ext-denschnb
    title: Dennis and Schnabel's example B
    # From Dennis and Schnabel (1983)
    sizes: 2
    properties: *fit
  denschnc:
    title: Dennis and Schnabel's example C
    # From Dennis and Schnabel (1983)
    f: (x[1]^2 + x[2]^2 - 2)^2 + (exp(x[1] - 1) + x[2]^3 - 2)^2
    start: [2, 3]
    sizes: 2
    minimum: 0
    minimizer: [1]
    properties: &fit-with-traps [least-squares, multimodal]
  denschnd:
    title: Dennis and Schnabel's example D
    # From Dennis and Schnabel (1983)
    f: (x[1]^2 + x[2]^3 - x[3]^4)^2 + (2*x[1]*x[2]*x[3])^2 + (2*x[1]*x[2] - 3*x[2]*x[3] + x[1]*x[3])^2
    start: [10]
    sizes: 3
    minimum: 0
    minimizer: [0]
    properties: *fit
  denschne:
    title: Dennis and Schnabel's example E
    # From Dennis and Schnabel (1983)
    f: x[1]^2 + (x[2] + x[2]^2)^2 + (exp(x[3]) - 1)^2
    start: [2, 3, -8]
    sizes: 3
    minimum: 0
    minimizer: [0]
    properties: *fit-with-traps
  denschnf:
    like: andrei/ext-denschnf
    title: Dennis and Schnabel's example F
    # From Dennis and Schnabel (1983)
    sizes: 2
    properties: *fit-with-traps
  djtl:
    title: Hock and Schittkowski's problem 19, with shifted logarithmic barriers
    # From Hock and Schittkowski (1981)
    f: >-
      (x[1] - 10)^3 + (x[2] - 20)^3 + barrier(200 - p) + barrier(p - 100) + barrier(q) + barrier(82.81 - q)
      + barrier(100 - x[1]) + barrier(x[1] - 13) + barrier(100 - x[2]) + barrier(x[2])
    where:
      p: (x[1] - 5)^2 + (x[2] - 5)^2
      q: (x[1] - 6)^2 + (x[2] - 5)^2
      barrier(c): -log(1 + c) if 1 + c > 0 else 1e10*c^2
    start: [15, 6]
    sizes: 2
    minimum: {2: -8951.54472}
    note: f is discontinuous where a barrier gives way to a quadratic penalty.
  eggcrate:
    title: Egg crate
    f: x[1]^2 + x[2]^2 + 25*(sin(x[1])^2 + sin(x[2])^2)
    start: [1, 2]
    sizes: 2
    minimum: 0
    minimizer: [0]
    properties: *fit-with-traps
  elatvidu:
    title: El-Attar, Vidyasagar and Dutta
    f: (x[1]^2 + x[2] - 10)^2 + (x[1] + x[2]^2 - 7)^2 + (x[1]^2 + x[2]^3 - 1)^2
    start: [1, 5]
    sizes: 2
    properties: *fit-with-traps
    note: CUTEst records the minimum 0, but the least value is about 1.71278.
  engval2:
    title: Engvall's function of three variables
    source: *buckley
    f: >-
      (x[1]^2 + x[2]^2 + x[3]^2 - 1)^2 + (x[1]^2 + x[2]^2 + (x[3] - 2)^2 - 1)^2 + (x[1] + x[2] + x[3] - 1)^2
      + (x[1] + x[2] - x[3] + 1)^2 + (x[1]^3 + 3*x[2]^2 + (5*x[3] - x[1] + 1)^2 - 36)^2
    start: [1, 2, 0]
    sizes: 3
    minimum: 0
    minimizer: [0, 0, 1]
    properties: *fit
  expfit:
    title: An exponential fitted to a straight line
    source: Conn, Gould and Toint (1992)
    f: sum((x[1]*exp(x[2]*i/4) - i/4)^2, i, 1, 10)
    start: [0]
    sizes: 2
    properties: *fit
  gaussian:
    like: mgh/gaussian
  gulf:
    like: mgh/gulf
  hairy:
    title: Hairy bowl
    f: 30*sin(7*x[1])^2*cos(7*x[2])^2 + 100*sqrt(0.01 + (x[1] - x[2])^2) + 100*sqrt(0.01 + x[1]^2)
    start: [-5, -7]
    sizes: 2
    minimum: 20
    minimizer: [0]
  hatfldfl:
    title: Fletcher's variant of Hatfield problem F
    # From Numerical Optimization Centre, Hatfield (1989)
    f: sum((x[1] + x[2]*x[3]^i - y[i])^2, i, 1, 3)
    where: &hatfield-data
      y: [0.032, 0.056, 0.099]
    start: [1.2, -1.2, 0.98]
    sizes: 3
    properties: *fit
  hatfldfls:
    title: Hatfield problem F, as least squares
    # From Numerical Optimization Centre, Hatfield (1989)
    f: sum((x[1] + x[2]*exp(i*x[3]) - y[i])^2, i, 1, 3)
    where: *hatfield-data
    start: [0.1]
    sizes: 3
    properties: *fit
  heart6ls:
    title: Dipole model of the heart, in six variables
    # From Dennis, Gay and Vu (1983)
    f: >-
      sum((re(a, c, t, v, k) + re(b, d, u, w, k) - real[k])^2
      + (re(c, -a, t, v, k) + re(d, -b, u, w, k) - imaginary[k])^2, k, 1, 3)
    where:
      # The real part of (p + iq)(r + is)^k. With (q, -p) for (p, q) it is the imaginary part.
      re(p, q, r, s, k): &real-part >-
        p*r - q*s if k == 1 else p*(r^2 - s^2) - 2*q*r*s if k == 2 else p*r*(r^2 - 3*s^2) + q*s*(s^2 - 3*r^2)
      a: x[1]
      b: -0.816 - x[1]
      c: x[2]
      d: -0.017 - x[2]
      t: x[3]
      u: x[4]
      v: x[5]
      w: x[6]
      real: [-1.826, -4.839, -14.023]
      imaginary: [-0.754, -3.259, 15.467]
    start: [0, 0, 1, 1, 1, 1]
    sizes: 6
    minimum: 0
    properties: *fit
  heart8ls:
    title: Dipole model of the heart, in eight variables
    # From Dennis, Gay and Vu (1983)
    f: >-
      (a + b + 0.69)^2 + (c + d + 0.044)^2 + sum((re(a, c, t, v, k) + re(b, d, u, w, k) - real[k])^2
      + (re(c, -a, t, v, k) + re(d, -b, u, w, k) - imaginary[k])^2, k, 1, 3)
    where:
      re(p, q, r, s, k): *real-part
      a: x[1]
      b: x[2]
      c: x[3]
      d: x[4]
      t: x[5]
      u: x[6]
      v: x[7]
      w: x[8]
      real: [-1.57, -2.65, -12.6]
      imaginary: [-1.31, 2, 9.48]
    start: [0, 1, 0, 1, 1, 1, 1, 1]
    sizes: 8
    minimum: 0
    properties: *fit
  helix:
    title: Helix
    source: *mgh
    f: 100*(x[3] - 10*0.15915494*angle)^2 + 100*(sqrt(x[1]^2 + x[2]^2) - 1)^2 + x[3]^2
    where:
      angle: atan(x[2]/x[1]) + (0 if x[1] >= 0 else pi if x[2] >= 0 else -pi)
    start: [-1, 0, 0]
    sizes: 3
    minimum: 0
    minimizer: [1, 0, 0]
    properties: *fit
    note: >-
      Not mgh/helical-valley. The angle lies between -pi and pi, so the start is on the jump of f, and 1/(2 pi) is
      rounded to eight digits.
  himmelbb:
    title: Himmelblau's problem 27
    # From Himmelblau (1972)
    f: (x[1]*x[2]*(1 - x[1])*(1 - x[2] - x[1]*(1 - x[1])^5))^2
    start: [-1.2, 1]
    sizes: 2
    minimum: 0
    properties: *fit
  himmelbcls:
    like: andrei/ext-himmelblau
    title: Himmelblau's problem 28, as least squares
    # From Himmelblau (1972)
    sizes: 2
    properties: *fit-with-traps
  himmelbf:
    title: Himmelblau's problem 32, a rational fit
    # From Himmelblau (1972)
    f: 1e4*sum(((x[1]^2 + a[i]*x[2]^2 + a[i]^2*x[3]^2)/(b[i]*(1 + a[i]*x[4]^2)) - 1)^2, i, 1, 7)
    where:
      a: [0, 0.000428, 0.001, 0.00161, 0.00209, 0.00348, 0.00525]
      b: [7.391, 11.18, 16.44, 16.2, 22.2, 24.02, 31.32]
    start: [2.7, 90, 1500, 10]
    sizes: 4
    minimum: {4: 318.572}
    properties: *fit
  himmelbg:
    same_as: andrei/himmelbg
    title: Himmelblau's problem 33
    # From Himmelblau (1972)
    f: (2*x[1]^2 + 3*x[2]^2)*exp(-x[1] - x[2])
    start: [0.5]
    sizes: 2
    minimum: 0
    minimizer: [0]
    note: Far from the minimizer, f and its gradient fade to 0 as x[1] + x[2] grows.
  himmelbh:
    like: andrei/himmelh
    title: Himmelblau's cubic
    # From Himmelblau (1972)
    start: [0, 2]
    sizes: 2
    properties: [unbounded]
    note: The value -1 that CUTEst records is the local minimum at (1, 1).
  humps:
    like: cutest/genhumps
    title: Humps
    # From Toint (1997)
    sizes: 2
    note: The sines have the frequency 20.
  jensmp:
    like: mgh/jennrich-sampson
  kowosb:
    title: Kowalik and Osborne
    source: *mgh
    f: sum((y[i] - x[1]*(u[i]^2 + u[i]*x[2])/(u[i]^2 + u[i]*x[3] + x[4]))^2, i, 1, 11)
    where:
      y: [0.1957, 0.1947, 0.1735, 0.1600, 0.0844, 0.0627, 0.0456, 0.0342, 0.0323, 0.0235, 0.0246]
      u: [4, 2, 1, 0.5, 0.25, 0.167, 0.125, 0.1, 0.0833, 0.0714, 0.0624]
    start: [0.25, 0.39, 0.415, 0.39]
    sizes: 4
    properties: *fit-with-traps
    note: Not mgh/kowalik-osborne, whose last u is 0.0625. The value 1.02734e-3 that CUTEst records is not the least.
  loghairy:
    title: Logarithm of the hairy bowl
    f: log(1 + 0.3*sin(7*x[1])^2*cos(7*x[2])^2 + sqrt(0.01 + (x[1] - x[2])^2) + sqrt(0.01 + x[1]^2))
    start: [-500, -700]
    sizes: 2
    minimum: log(1.2)
    minimizer: [0]
  maratosb:
    title: Maratos, with the penalty 1e6
    f: x[1] + 1e6*(x[1]^2 + x[2]^2 - 1)^2
    start: [1.1, 0.1]
    sizes: 2
    note: CUTEst records the minimum 1, but f is -1 at (-1, 0).
  mexhat:
    title: Mexican hat, with the penalty 1e5
    # From Brown and Bartholomew-Biggs (1987)
    f: -2*(x[1] - 1)^2 + 1e5*(1e4*(x[2] - x[1]^2)^2 + (x[1] - 1)^2 - 0.02)^2
    start: [0.86, 0.72]
    sizes: 2
    note: The minima that CUTEst records are below the least value of this function, which is about -0.04.
  meyer3:
    like: mgh/meyer
  osbornea:
    like: mgh/osborne1
  osborneb:
    title: Osborne 2, with shifted times
    source: *mgh
    f: sum((y[i] - (x[1]*exp(-t*x[5]) + sum(x[j]*exp(-(t - x[j+7])^2*x[j+4]), j, 2, 4)))^2, i, 1, 65)
    where:
      t: (i + 1)/10
      y: [1.366, 1.191, 1.112, 1.013, 0.991, 0.885, 0.831, 0.847, 0.786, 0.725, 0.746, 0.679, 0.608,
          0.655, 0.616, 0.606, 0.602, 0.626, 0.651, 0.724, 0.649, 0.649, 0.694, 0.644, 0.624, 0.661,
          0.612, 0.558, 0.533, 0.495, 0.500, 0.423, 0.395, 0.375, 0.372, 0.391, 0.396, 0.405, 0.428,
          0.429, 0.523, 0.562, 0.607, 0.653, 0.672, 0.708, 0.633, 0.668, 0.645, 0.632, 0.591, 0.559,
          0.597, 0.625, 0.739, 0.710, 0.729, 0.720, 0.636, 0.581, 0.428, 0.292, 0.162, 0.098, 0.054]
    start: [1.3, 0.65, 0.65, 0.7, 0.6, 3, 5, 7, 2, 4.5, 5.5]
    sizes: 11
    minimum: {11: 0.04013774}
    properties: *fit-with-traps
    note: Not mgh/osborne2, whose times are (i - 1)/10. The shift moves the minimizer and keeps the minimum.
  powellbsls:
    like: mgh/powell-badly-scaled
  powellsqls:
    title: Powell's singular pair of equations, as least squares
    # From Powell (1970)
    f: x[1]^4 + (10*x[1]/(x[1] + 0.1) + 2*x[2]^2)^2
    start: [3, 1]
    sizes: 2
    properties: *fit
  recipels:
    title: Reciprocal, as least squares
    source: *buckley
    f: (x[1] - 5)^2 + x[2]^4 + (x[3]/(x[2] - x[1]))^2
    start: [2, 5, 1]
    sizes: 3
    properties: *fit
    note: Not classic/recip, which has x[2]^2 for x[2]^4.
  rosenbr:
    like: mgh/rosenbrock
  rosenbrtu:
    title: Rosenbrock with a bounded loss
    source: *mgh
    f: 100*loss(x[2] - x[1]^2) + loss(x[1] - 1)
    where:
      loss(r): r^2/(1 + r^2)
    start: [-12, 10]
    sizes: 2
    minimum: 0
    minimizer: [1]
  s308:
    like: andrei/ext-psc1
    title: Schittkowski's problem 308
    source: Schittkowski (1987)
    sizes: 2
    properties: *fit-with-traps
  sineval:
    title: Sine valley
    # From Xiao and Zhou (1992)
    f: 1000*(x[2] - sin(x[1]))^2 + x[1]^2/4
    start: [4.712389, -1]
    sizes: 2
    minimum: 0
    minimizer: [0]
    properties: *fit
  sisser:
    title: Sisser's quartic, with a positive cross term
    # From Sisser (1981)
    f: (x[1]^4 + x[2]^4)/0.3333333 + 2*x[1]^2*x[2]^2
    start: [1, 0.1]
    sizes: 2
    minimum: 0
    minimizer: [0]
    properties: [convex, least-squares]
  sisser2:
    title: Sisser's quartic, with a negative cross term
    # From Sisser (1981)
    f: (x[1]^4 + x[2]^4)/0.3333333 - 2*x[1]^2*x[2]^2
    start: [1, 0.1]
    sizes: 2
    minimum: 0
    minimizer: [0]
  snail:
    title: Spiral valley
    f: r^2/(1 + r^2)*(1 + 1.5*r - 0.5*(x[1]*cos(r) + x[2]*sin(r)))
    where:
      r: sqrt(x[1]^2 + x[2]^2)
    start: [10, 10]
    sizes: 2
    minimum: 0
    minimizer: [0]
  ssi:
    title: Two equations without a solution, as least squares
    f: ((x[1]^2*x[3] - 4)^2 + (x[2]^2 + x[3])^2)/2
    start: [1]
    sizes: 3
    minimum: 0
    properties: *fit
    note: The minimum is not attained. f tends to 0 as x[1] grows, with x[2] = 0 and x[3] = 4/x[1]^2.
  streg:
    title: Rosenbrock beside a quadratic with a distant start
    f: 100*(x[2] - x[1]^2)^2 + (x[1] - 1)^2 + (x[3]^2 + x[4]^2)/2
    start: [-1.2, 1, 1e10, 1e10]
    sizes: 4
    minimum: 0
    minimizer: [1, 1, 0, 0]
    properties: *fit
  waysea1:
    title: Wayburn and Seader 1
    f: (x[1]^6 + x[2]^4 - 17)^2 + (2*x[1] + x[2] - 4)^2
    start: [1, 5]
    sizes: 2
    minimum: 0
    minimizer: [1, 2]
    properties: *fit-with-traps
  zangwil2:
    title: Zangwill's quadratic
    source: *buckley
    f: (16*x[1]^2 + 16*x[2]^2 - 8*x[1]*x[2] - 56*x[1] - 256*x[2] + 991)/15
    start: [3, 8]
    sizes: 2
    minimum: -18.2
    minimizer: [4, 9]
    properties: [quadratic, convex]
