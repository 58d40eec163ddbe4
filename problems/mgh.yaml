# Problems 1-35, in the paper's order. Where it leaves the number of residuals m open, the title gives the choice.
# A minimum listed by size is the published one, cut off after six digits, unless a note says otherwise.
title: More, Garbow and Hillstrom's least-squares problems
source: More, Garbow and Hillstrom (1981)
problems:
  rosenbrock:
    short_name: rose
    like: classic/rosenbrock
    title: Rosenbrock
    sizes: 2
  freudenstein-roth:
    short_name: froth
    like: cutest/freuroth
    title: Freudenstein and Roth
    start: [0.5, -2]
    sizes: 2
    minimum: 0
    minimizer: [5, 4]
    note: Most methods end at the local minimum 48.9842.
  powell-badly-scaled:
    short_name: badscp
    title: Powell badly scaled
    f: (1e4*x[1]*x[2] - 1)^2 + (exp(-x[1]) + exp(-x[2]) - 1.0001)^2
    start: [0, 1]
    sizes: 2
    minimum: 0
    properties: &fit [least-squares]
  brown-badly-scaled:
    short_name: badscb
    title: Brown badly scaled
    f: (x[1] - 1e6)^2 + (x[2] - 2e-6)^2 + (x[1]*x[2] - 2)^2
    start: [1, 1]
    sizes: 2
    minimum: 0
    minimizer: [1e6, 2e-6]
    properties: *fit
  beale:
    like: classic/beale
    title: Beale
    start: [1, 1]
    sizes: 2
  jennrich-sampson:
    short_name: jensam
    title: Jennrich and Sampson, m = 10
    f: sum((2 + 2*i - (exp(i*x[1]) + exp(i*x[2])))^2, i, 1, 10)
    start: [0.3, 0.4]
    sizes: 2
    minimum: {2: 124.362}
    properties: *fit
  helical-valley:
    short_name: helix
    title: Helical valley
    f: 100*(x[3] - 10*theta)^2 + 100*(sqrt(x[1]^2 + x[2]^2) - 1)^2 + x[3]^2
    where:
      theta: atan(x[2]/x[1])/(2*pi) + (0.5 if x[1] < 0 else 0)
    start: [-1, 0, 0]
    sizes: 3
    minimum: 0
    minimizer: [1, 0, 0]
    properties: *fit
  bard:
    title: Bard
    f: sum((y[i] - (x[1] + i/((16 - i)*x[2] + min(i, 16 - i)*x[3])))^2, i, 1, 15)
    where:
      y: [0.14, 0.18, 0.22, 0.25, 0.29, 0.32, 0.35, 0.39, 0.37, 0.58, 0.73, 0.96, 1.34, 2.10, 4.39]
    start: [1, 1, 1]
    sizes: 3
    minimum: {3: 8.21487e-3}
    properties: *fit
  gaussian:
    short_name: gauss
    title: Gaussian
    f: sum((x[1]*exp(-x[2]*((8 - i)/2 - x[3])^2/2) - y[min(i, 16 - i)])^2, i, 1, 15)
    where:
      y: [0.0009, 0.0044, 0.0175, 0.0540, 0.1295, 0.2420, 0.3521, 0.3989]
    start: [0.4, 1, 0]
    sizes: 3
    minimum: {3: 1.12793e-8}
    properties: *fit
  meyer:
    title: Meyer
    f: sum((x[1]*exp(x[2]/(45 + 5*i + x[3])) - y[i])^2, i, 1, 16)
    where:
      y: [34780, 28610, 23650, 19630, 16370, 13720, 11540, 9744, 8261, 7030, 6005, 5147, 4427, 3820, 3307, 2872]
    start: [0.02, 4000, 250]
    sizes: 3
    minimum: {3: 87.9458}
    properties: *fit
  gulf:
    title: Gulf research and development, m = 99
    f: sum((exp(-abs(y - x[2])^x[3]/x[1]) - t)^2, i, 1, 99)
    where:
      t: i/100
      y: 25 + (-50*log(t))^(2/3)
    start: [5, 2.5, 0.15]
    sizes: 3
    minimum: 0
    minimizer: [50, 25, 1.5]
    properties: *fit
  box:
    title: Box three-dimensional, m = 10
    f: sum((exp(-t*x[1]) - exp(-t*x[2]) - x[3]*(exp(-t) - exp(-10*t)))^2, i, 1, 10)
    where:
      t: i/10
    start: [0, 10, 20]
    sizes: 3
    minimum: 0
    minimizer: [1, 10, 1]
    properties: *fit
  powell-singular:
    short_name: sing
    like: classic/powell
    title: Powell singular
    sizes: 4
  wood:
    like: classic/wood
    title: Wood
    sizes: 4
  kowalik-osborne:
    short_name: kowosb
    title: Kowalik and Osborne
    f: sum((y[i] - x[1]*(u[i]^2 + u[i]*x[2])/(u[i]^2 + u[i]*x[3] + x[4]))^2, i, 1, 11)
    where:
      y: [0.1957, 0.1947, 0.1735, 0.1600, 0.0844, 0.0627, 0.0456, 0.0342, 0.0323, 0.0235, 0.0246]
      u: [4, 2, 1, 0.5, 0.25, 0.167, 0.125, 0.1, 0.0833, 0.0714, 0.0625]
    start: [0.25, 0.39, 0.415, 0.39]
    sizes: 4
    minimum: {4: 3.07505e-4}
    properties: &fit-with-traps [least-squares, multimodal]
  brown-dennis:
    short_name: bd
    title: Brown and Dennis, m = 20
    f: sum(((x[1] + t*x[2] - exp(t))^2 + (x[3] + x[4]*sin(t) - cos(t))^2)^2, i, 1, 20)
    where:
      t: i/5
    start: [25, 5, -5, -1]
    sizes: 4
    minimum: {4: 85822.2}
    properties: [convex, least-squares]
  osborne1:
    short_name: osb1
    title: Osborne 1
    f: sum((y[i] - (x[1] + x[2]*exp(-t*x[4]) + x[3]*exp(-t*x[5])))^2, i, 1, 33)
    where:
      t: 10*(i - 1)
      y: [0.844, 0.908, 0.932, 0.936, 0.925, 0.908, 0.881, 0.850, 0.818, 0.784, 0.751,
          0.718, 0.685, 0.658, 0.628, 0.603, 0.580, 0.558, 0.538, 0.522, 0.506, 0.490,
          0.478, 0.467, 0.457, 0.448, 0.438, 0.431, 0.424, 0.420, 0.414, 0.411, 0.406]
    start: [0.5, 1.5, -1, 0.01, 0.02]
    sizes: 5
    minimum: {5: 5.46489e-5}
    properties: *fit
  biggs-exp6:
    short_name: biggs
    title: Biggs EXP6, m = 13
    f: sum((x[3]*exp(-t*x[1]) - x[4]*exp(-t*x[2]) + x[6]*exp(-t*x[5]) - y)^2, i, 1, 13)
    where:
      t: i/10
      y: exp(-t) - 5*exp(-10*t) + 3*exp(-4*t)
    start: [1, 2, 1, 1, 1, 1]
    sizes: 6
    minimum: 0
    minimizer: [1, 10, 1, 5, 4, 3]
    properties: *fit
    note: The start has x[1] = x[5] and x[3] = x[6]. A method that keeps this symmetry ends at 5.65565e-3.
  osborne2:
    short_name: osb2
    title: Osborne 2
    f: sum((y[i] - (x[1]*exp(-t*x[5]) + sum(x[j]*exp(-(t - x[j+7])^2*x[j+4]), j, 2, 4)))^2, i, 1, 65)
    where:
      t: (i - 1)/10
      y: [1.366, 1.191, 1.112, 1.013, 0.991, 0.885, 0.831, 0.847, 0.786, 0.725, 0.746, 0.679, 0.608,
          0.655, 0.616, 0.606, 0.602, 0.626, 0.651, 0.724, 0.649, 0.649, 0.694, 0.644, 0.624, 0.661,
          0.612, 0.558, 0.533, 0.495, 0.500, 0.423, 0.395, 0.375, 0.372, 0.391, 0.396, 0.405, 0.428,
          0.429, 0.523, 0.562, 0.607, 0.653, 0.672, 0.708, 0.633, 0.668, 0.645, 0.632, 0.591, 0.559,
          0.597, 0.625, 0.739, 0.710, 0.729, 0.720, 0.636, 0.581, 0.428, 0.292, 0.162, 0.098, 0.054]
    start: [1.3, 0.65, 0.65, 0.7, 0.6, 3, 5, 7, 2, 4.5, 5.5]
    sizes: 11
    minimum: {11: 4.01377e-2}
    properties: *fit-with-traps
  watson:
    title: Watson
    f: >-
      sum((sum((j - 1)*x[j]*t^(j - 2), j, 2, n) - sum(x[j]*t^(j - 1), j, 1, n)^2 - 1)^2, i, 1, 29)
      + x[1]^2 + (x[2] - x[1]^2 - 1)^2
    where:
      t: i/29
    start: [0]
    sizes: {min: 2, max: 31, default: 9}
    minimum: {6: 2.28767e-3, 9: 1.39976e-6, 12: 4.72238e-10}
    properties: *fit
  ext-rosenbrock:
    short_name: rosex
    like: classic/rosenbrock
  ext-powell:
    short_name: singx
    like: classic/powell
  penalty1:
    short_name: pen1
    like: cutest/penalty1
  penalty2:
    short_name: pen2
    like: cutest/penalty2
    sizes: {max: 3500, default: 10}
    note: f grows like exp(n/5), so that rounding hides all progress beyond a few hundred variables.
  variably-dimensioned:
    short_name: vardim
    like: cutest/vardim
  trigonometric:
    short_name: trig
    title: Trigonometric
    f: sum((n - sum(cos(x[j]), j, 1, n) + i*(1 - cos(x[i])) - sin(x[i]))^2, i, 1, n)
    start: 1/n
    minimum: 0
    minimizer: [0]
    properties: *fit-with-traps
    note: Not cutest/argtrigls, whose sine has the other sign. The standard start often leads to a local minimum.
  brown-almost-linear:
    short_name: almost
    title: Brown almost-linear
    f: sum((x[i] + total - (n + 1))^2, i, 1, n - 1) + (prod(x[j], j, 1, n) - 1)^2
    where:
      total: sum(x[j], j, 1, n)
    start: [0.5]
    minimum: 0
    minimizer: [1]
    properties: *fit
    note: Not cutest/brownal, whose product is over the first ten variables only.
  discrete-boundary-value:
    short_name: bv
    like: cutest/morebv
  discrete-integral-equation:
    short_name: ie
    title: Discrete integral equation
    f: >-
      sum((x[i] + h*((1 - t(i))*sum(t(j)*cube(j), j, 1, i) + t(i)*sum((1 - t(j))*cube(j), j, i + 1, n))/2)^2, i, 1, n)
    where:
      h: 1/(n + 1)
      t(i): i*h
      cube(j): (x[j] + t(j) + 1)^3
    start: t(i)*(t(i) - 1)
    minimum: 0
    properties: *fit
  broyden-tridiagonal:
    short_name: trid
    like: cutest/broydn3dls
  broyden-banded:
    short_name: band
    title: Broyden banded
    f: >-
      sum((x[i]*(2 + 5*x[i]^2) + 1 - sum(q(j), j, max(1, i - 5), i - 1) - (q(i + 1) if i < n else 0))^2, i, 1, n)
    where:
      q(j): x[j]*(1 + x[j])
    start: [-1]
    minimum: 0
    properties: *fit-with-traps
    note: Not cutest/brybnd, whose residuals lack the constant 1.
  linear-full-rank:
    short_name: lin
    like: cutest/arglina
    title: Linear function of full rank, m = 2n
  linear-rank1:
    short_name: lin1
    like: cutest/arglinb
    title: Linear function of rank 1, m = 2n
  linear-rank1-zeros:
    short_name: lin0
    title: Linear function of rank 1 with zero columns and rows, m = 2n
    f: 2 + sum(((i - 1)*sum(j*x[j], j, 2, n - 1) - 1)^2, i, 2, m - 1)
    where:
      m: 2*n
    start: [1]
    sizes: {min: 3}
    minimum: (m^2 + 3*m - 6)/(2*(2*m - 3))
    minimizer: 3/(2*(2*m - 3)) if i == 2 else 0
    properties: [quadratic, convex, least-squares]
  chebyquad:
    short_name: cheb
    title: Chebyquad, m = n
    f: sum((sum(chebyshev(2*x[j] - 1), j, 1, n)/n + (1/(i^2 - 1) if mod(i, 2) == 0 else 0))^2, i, 1, n)
    where:
      # The polynomial of degree i. At z = -1 and 1 its closed forms have no derivative, so its tangent stands in.
      chebyshev(z): cos(i*acos(z)) if abs(z) < 1 - 1e-12 else sign(z)^i*outer(abs(z))
      outer(z): cosh(i*log(z + sqrt(z^2 - 1))) if z > 1 + 1e-12 else 1 + i^2*(z - 1)
    start: i/(n + 1)
    sizes: {max: 100, default: 8}
    minimum: {1: 0, 2: 0, 3: 0, 4: 0, 5: 0, 6: 0, 7: 0, 8: 3.51687e-3, 9: 0, 10: 4.77271e-3}
    properties: *fit-with-traps
    note: >-
      An evaluation costs O(n^2), hence the limit on n. At n = 10 the published 6.50395e-3, which the standard start
      leads to, is a local minimum; the value given is the least from 200 random starts.
