# Problems of many variables, or of any number. As S2MPJ (Gratton and Toint) translates them, unless a note says that
# it lacks one: model-transcribed, and compared by the tests.
source: Gould, Orban and Toint (2015)
problems:
  10foldtrls:
    title: Triangular system with a tenfold root
    source: Hao, Sommese and Zeng (2012)
    f: sum(total(i), i, 1, n - 2) + total(n - 1)^4 + total(n)^10
    where:
      total(k): sum(x[j], j, 1, k)
    start: [10]
    sizes: 4
    properties: [unbounded]
    note: In CUTEst all residuals but the last two enter without a square, so f has no minimum, and n is fixed at 4.
  box:
    title: Quartic with a box-shaped Hessian
    f: sum((x[i] + x[1])^2 + (x[i] + x[n])^2 + (x[i] + x[floor(n/2)])^2 - x[i]/2 + x[i]^4, i, 1, n)
    start: [0]
    sizes: {min: 2, default: 10000}
    properties: [convex]
    note: >-
      Unrelated to Box's exponential fit in three variables. S2MPJ lacks it; checked against the definition in its SIF
      file.
  boxpower:
    title: Function with a box-shaped Hessian that is singular at the minimizer
    f: x[1]^2 + sum((x[1] + x[i] + x[n])^2, i, 2, n - 1) + x[n]^20
    start: [0.99]
    sizes: {min: 3, default: 20000}
    minimum: 0
    minimizer: [0]
    properties: [convex, least-squares]
    note: S2MPJ lacks it; checked against the translation in ExaCUTEst.jl.
  broydn7d:
    title: Seven-diagonal variant of Broyden tridiagonal
    source: &sparse-update Toint (1978)
    f: >-
      sum(abs((3 - 2*x[i])*x[i] - left - 2*right + 1)^(7/3), i, 1, n) + sum(abs(x[i] + x[i + n/2])^(7/3), i, 1, n/2)
    where:
      left: x[i-1] if i > 1 else 0
      right: x[i+1] if i < n else 0
    start: [1]
    sizes: {min: 4, multiple: 2, default: 5000}
    properties: [multimodal]
    note: >-
      The right neighbour has the factor 2, which luksan/broyden-seven-diagonal has not. S2MPJ lacks it; checked against
      the definition in its SIF file.
  chainwoo:
    title: Chained Wood, plus 1
    # From Conn, Gould and Toint (1988)
    f: >-
      1 + sum(100*(b - a^2)^2 + (1 - a)^2 + 90*(e - c^2)^2 + (1 - c)^2 + 10*(b + e - 2)^2 + (b - e)^2/10,
      i, 1, n - 3, 2)
    where:
      a: x[i]
      b: x[i+1]
      c: x[i+2]
      e: x[i+3]
    start: -2 if i > 4 else (-3 if mod(i, 2) == 1 else -1)
    sizes: {min: 4, multiple: 2, default: 4000}
    minimum: 1
    minimizer: [1]
    properties: [least-squares, multimodal]
    note: >-
      It is luksan/chained-wood plus 1, from another start. S2MPJ lacks it; checked against the translation in sif2jax.
  dqdrtic:
    title: Diagonal quadratic
    like: andrei/dqdrtic
    source: Toint (1983)
    sizes: {min: 3, default: 5000}
    note: S2MPJ lacks it; checked against the translation in sif2jax.
  luksan11ls:
    title: Chained serpentine
    # From Luksan (1996)
    f: sum((20*x[i]/(1 + x[i]^2) - 10*x[i+1])^2 + (x[i] - 1)^2, i, 1, n - 1)
    start: [-0.8]
    sizes: 100
    minimum: 0
    minimizer: [1]
    properties: &fit [least-squares]
  luksan12ls:
    title: Chained and modified problem 47 of Hock and Schittkowski
    # From Luksan (1996)
    f: >-
      sum(100*(a^2 - b)^2 + (c - 1)^2 + (d - 1)^4 + (e - 1)^6 + (a^2*d + sin(d - e) - 10)^2 + (b + c^4*d^2 - 20)^2,
      i, 1, n - 4, 3)
    where: &five
      a: x[i]
      b: x[i+1]
      c: x[i+2]
      d: x[i+3]
      e: x[i+4]
    start: [-1]
    sizes: 98
    properties: *fit
  luksan13ls:
    title: Chained and modified problem 48 of Hock and Schittkowski
    # From Luksan (1996)
    f: >-
      sum(100*(a^2 - b)^2 + 100*(b^2 - c)^2 + (c - d)^4 + (d - e)^4 + (a + b^2 + c - 30)^2 + (b - c^2 + d - 10)^2
      + (a*e - 10)^2, i, 1, n - 4, 3)
    where: *five
    start: [-1]
    sizes: 98
    properties: *fit
  luksan14ls:
    title: Chained and modified problem 53 of Hock and Schittkowski
    # From Luksan (1996)
    f: >-
      sum(100*(a^2 - b)^2 + (b + c - 2)^2 + (d - 1)^2 + (e - 1)^2 + (a + 3*b)^2 + (c + d - 2*e)^2 + 100*(b^2 - e)^2,
      i, 1, n - 4, 3)
    where: *five
    start: [-1]
    sizes: 98
    properties: *fit
  luksan17ls:
    title: Sparse trigonometric least squares
    # From Luksan (1996)
    f: sum(sum((sum(l^2*q*cos(x[i+q]) - l*q^2*sin(x[i+q]), q, 1, 4) - y[l])^2, l, 1, 4), i, 0, n - 4, 2)
    where:
      y: [30.6, 72.2, 124.4, 187.4]
    start: [-0.8, 1.2, -1.2, 0.8]
    sizes: 100
    properties: *fit
  luksan21ls:
    title: Modified discrete boundary value problem
    # From Luksan (1996)
    f: sum((2*x[i] - left - right + h^2/2*(x[i] + i*h + 1)^3 + 1)^2, i, 1, n)
    where:
      h: 1/(n + 1)
      left: x[i-1] if i > 1 else 0
      right: x[i+1] if i < n else 0
    start: i*h*(i*h - 1)
    sizes: 100
    properties: *fit
  luksan22ls:
    title: Attracting and repelling
    # From Luksan (1996)
    f: >-
      (x[1] - 1)^2 + 100*x[n-1]^4
      + sum(100*(x[i]^2 - x[i+1])^2 + (2*exp(-(x[i] - x[i+1])^2) + exp(-2*(x[i+1] - x[i+2])^2))^2, i, 1, n - 2)
    start: [-1.2, 1]
    sizes: 100
    properties: *fit
  msqrtals:
    title: Square root of a dense matrix, case 0
    source: &buckley Buckley (1989)
    f: &root sum(sum(sum(x[at(j, l)]*x[at(l, k)] - b(at(j, l))*b(at(l, k)), l, 1, p)^2, k, 1, p), j, 1, p)
    where:
      <<: &by-rows
        p: sqrt(n)
        at(row, column): p*(row - 1) + column
      b(m): sin(m^2)
    start: &near-root b(i) - 0.8*sin(i^2)
    sizes: {min: 4, square: true, default: 1024}
    minimum: 0
    minimizer: b(i)
    properties: *fit
  msqrtbls:
    title: Square root of a dense matrix, case 1
    source: *buckley
    f: *root
    where: &one-zero
      <<: *by-rows
      b(m): 0 if m == 2*p + 1 else sin(m^2)
    start: *near-root
    sizes: &from-order-three {min: 9, square: true, default: 1024}
    minimum: 0
    minimizer: b(i)
    properties: *fit
  nonmsqrt:
    title: Square root of a dense matrix, with a wrong index
    f: sum(sum(sum(x[at(j, l)]*x[at(j, k)] - b(at(j, l))*b(at(l, k)), l, 1, p)^2, k, 1, p), j, 1, p)
    where: *one-zero
    start: *near-root
    sizes: {min: 9, square: true, default: 529}
    properties: *fit
    note: >-
      It is msqrtbls with a slip that CUTEst keeps on purpose, and that uncouples the rows. S2MPJ lacks it; checked
      against the translation in sif2jax.
  penalty3:
    title: Third penalty function of Gill, Murray and Pitfield
    source: *buckley
    f: >-
      (1 + r*exp(x[n]) + s*exp(x[n-1]) + r*s)/1000 + sum(x[i]^2 - n, i, 1, n)^2 + sum((x[i] - 1)^2, i, 1, n/2)
    where:
      r: sum((x[j] + 2*x[j+1] + 10*x[j+2] - 1)^2, j, 1, n - 2)
      s: sum((2*x[j] + x[j+1] - 3)^2, j, 1, n - 2)
    start: [1, -1]
    sizes: {min: 4, multiple: 2, default: 200}
    note: S2MPJ lacks it; checked against the definition in its SIF file.
  powersum:
    title: Fit of sums of powers
    f: sum((sum(x[j]^i, j, 1, n) - sum(root[k]^i, k, 1, 4))^2, i, 1, n)
    where:
      root: [1, 2, 3, 2]
    start: [2]
    sizes: {min: 4, max: 100, default: 10}
    minimum: 0
    minimizer: root[i] if i <= 4 else 0
    properties: *fit
    note: CUTEst sets no largest size, but f at the start is about 9^n.
  spinls:
    title: Rotating particles in the plane, with their distances as variables
    f: >-
      sum((omega*v(k) - mu*u(k) + sum((v(k) - v(j))/d(k, j)^2, j, 1, k - 1)
      + sum((v(k) - v(j))/d(j, k)^2, j, k + 1, p))^2
      + (omega*u(k) + mu*v(k) + sum((u(k) - u(j))/d(k, j)^2, j, 1, k - 1)
      + sum((u(k) - u(j))/d(j, k)^2, j, k + 1, p))^2
      + sum((apart(k, j) - d(k, j)^2)^2, j, 1, k - 1), k, 1, p)
    where:
      <<: &particles
        mu: x[1]
        omega: x[2]
        u(m): x[2*m + 1]
        v(m): x[2*m + 2]
        apart(a, b): (u(a) - u(b))^2 + (v(a) - v(b))^2
      p: (sqrt(8*n - 7) - 3)/2
      d(a, b): x[2*p + 2 + (a - 1)*(a - 2)/2 + b]
    start: &circle 1 if i <= 2 or i > 2*p + 2 else (cos(pi*(i - 1)/p) if mod(i, 2) == 1 else sin(pi*(i - 2)/p))
    sizes:
      default: 1327
      among: [
        7, 11, 16, 22, 29, 37, 46, 56, 67, 79, 92, 106, 121, 137, 154, 172, 191, 211, 232, 254, 277, 301, 326, 352, 379,
        407, 436, 466, 497, 529, 562, 596, 631, 667, 704, 742, 781, 821, 862, 904, 947, 991, 1036, 1082, 1129, 1177,
        1226, 1276, 1327]
    minimum: 0
    properties: *fit
    note: For p particles, n = 2 + 2p + p(p - 1)/2.
  spin2ls:
    title: Rotating particles in the plane
    f: >-
      sum((omega*v(k) - mu*u(k) + sum((v(k) - v(j))/apart(k, j) if j != k else 0, j, 1, p))^2
      + (omega*u(k) + mu*v(k) + sum((u(k) - u(j))/apart(k, j) if j != k else 0, j, 1, p))^2, k, 1, p)
    where:
      <<: *particles
      p: n/2 - 1
    start: *circle
    sizes: {min: 6, multiple: 2, default: 102}
    minimum: 0
    minimizer: >-
      0 if i == 1 else (1 - p)/2 if i == 2 else (cos(pi*(i - 1)/p) if mod(i, 2) == 1 else sin(pi*(i - 2)/p))
    properties: *fit
  srosenbr:
    title: Separable extension of Rosenbrock
    like: classic/rosenbrock
    source: &mgh More, Garbow and Hillstrom (1981)
    start: [1.2, 1]
    sizes: {multiple: 2, default: 5000}
    note: >-
      CUTEst starts at (1.2, 1), because its file lost a minus sign; since 2024 it has the usual (-1.2, 1) as a second
      start. S2MPJ lacks it; checked against the definition in its SIF file.
  tointpsp:
    title: Toint's operations research problem, with a reciprocal penalty
    source: *sparse-update
    f: &network >-
      sum(alpha[i]*cost(x[i]), i, 1, n)
      + node(1, x[1] - x[31]) + node(2, x[2] + x[3] - x[1]) + node(3, x[4] + x[5] - x[2])
      + node(4, x[6] + x[7] - x[4]) + node(5, x[8] + x[9] - x[6]) + node(6, x[10] + x[11] - x[8])
      + node(7, x[12] + x[13] - x[10]) + node(8, x[14] + x[15] - x[12])
      + node(9, x[16] + x[17] - x[11] - x[13] - x[14]) + node(10, x[18] + x[19] - x[16])
      + node(11, x[20] - x[9] - x[18]) + node(12, -x[5] - x[20] - x[21]) + node(13, x[22] + x[23] + x[24] - x[19])
      + node(14, x[25] + x[26] - x[23]) + node(15, x[27] + x[28] - x[7] - x[25]) + node(16, x[29] + x[30] - x[28])
      + node(17, x[31] + x[32] - x[29]) + node(18, x[33] + x[34] - x[32]) + node(19, x[35] - x[3] - x[33])
      + node(20, x[21] + x[36] - x[35]) + node(21, x[37] + x[38] - x[36]) + node(22, x[39] - x[30] - x[37])
      + node(23, x[40] - x[38] - x[39]) + node(24, x[41] + x[42] - x[40]) + node(25, x[43] + x[44] + x[50] - x[41])
      + node(26, x[45] + x[46] + x[47] - x[44]) + node(27, x[48] - x[46])
      + node(28, x[49] - x[42] - x[45] - x[48] - x[50]) + node(29, -x[26] - x[34] - x[43])
      + node(30, -x[15] - x[17] - x[24] - x[47]) + node(31, -x[49]) + node(32, -x[22]) + node(33, -x[27])
    where:
      cost(t): (t - 5)^2
      penalty(t): 1/t if t >= 0.1 else 20 - 100*t
      <<: &network-data
        node(k, flow): beta[k]*penalty(flow - demand[k])
        alpha: [
          1.25, 1.4, 2.4, 1.4, 1.75, 1.2, 2.25, 1.2, 1, 1.1, 1.5, 1.6, 1.25, 1.25, 1.2, 1.2, 1.4, 0.5, 0.5, 1.25, 1.8,
          0.75, 1.25, 1.4, 1.6, 2, 1, 1.6, 1.25, 2.75, 1.25, 1.25, 1.25, 3, 1.5, 2, 1.25, 1.4, 1.8, 1.5, 2.2, 1.4, 1.5,
          1.25, 2, 1.5, 1.25, 1.4, 0.6, 1.5]
        beta: [
          1, 1.5, 1, 0.1, 1.5, 2, 1, 1.5, 3, 2, 1, 3, 0.1, 1.5, 0.15, 2, 1, 0.1, 3, 0.1, 1.2, 1, 0.1, 2, 1.2, 3, 1.5, 3,
          2, 1, 1.2, 2, 1]
        demand: [
          -5, -5, -5, -2.5, -6, -6, -5, -6, -10, -6, -5, -9, -2, -7, -2.5, -6, -5, -2, -9, -2, -5, -5, -2.5, -5, -6,
          -10, -7, -10, -6, -5, -4, -4, -4]
    start: [0]
    sizes: 50
    minimum: {50: 225.56040942}
    properties: [convex]
  tointqor:
    title: Toint's quadratic operations research problem
    source: *sparse-update
    f: *network
    where:
      cost(t): t^2
      penalty(t): t^2
      <<: *network-data
    start: [0]
    sizes: 50
    minimum: {50: 1175.4722221}
    properties: [quadratic, convex, least-squares]
  watson:
    title: Watson, with twelve variables in the square
    source: *mgh
    f: >-
      sum((sum((j - 1)*x[j]*t^(j - 2), j, 2, n) - sum(x[j]*t^(j - 1), j, 1, 12)^2 - 1)^2, i, 1, 29)
      + x[1]^2 + (x[2] - x[1]^2 - 1)^2
    where:
      t: i/29
    start: [0]
    sizes: {min: 12, max: 31, default: 12}
    minimum: {12: 4.72238e-10}
    properties: *fit
    note: >-
      The squared sum is over the first twelve variables whatever n is, so it is mgh/watson only at n = 12. The minimum
      is that of the source; CUTEst records a larger value.
  yatp1ls:
    title: Toint's first doubly pseudo-stochastic matrix problem
    f: &first-matrix >-
      sum(sum((a(j, k)^3 - 10*a(j, k)^2 - weight(j, k)*(a(j, k)*cos(a(j, k)) - sin(a(j, k))))^2, k, 1, p)
      + (sum(sin(a(j, k))/a(j, k), k, 1, p) - 1)^2 + (sum(sin(a(k, j))/a(k, j), k, 1, p) - 1)^2, j, 1, p)
    where: &by-row
      <<: &bordered
        p: sqrt(n + 1) - 1
        a(row, column): x[p*(row - 1) + column]
        y(m): x[p^2 + 2*m - 1]
        z(m): x[p^2 + 2*m]
      weight(row, column): y(row) + z(row)
    start: &sixes 6 if i <= p^2 else 0
    sizes: &bordered-sizes
      default: 2600
      among: [
        8, 15, 24, 35, 48, 63, 80, 99, 120, 143, 168, 195, 224, 255, 288, 323, 360, 399, 440, 483, 528, 575, 624, 675,
        728, 783, 840, 899, 960, 1023, 1088, 1155, 1224, 1295, 1368, 1443, 1520, 1599, 1680, 1763, 1848, 1935, 2024,
        2115, 2208, 2303, 2400, 2499, 2600, 10200, 40400, 123200]
    properties: *fit
    note: For a matrix of order p, n = p^2 + 2p. It takes z by the row, which yatp1cls corrects.
  yatp1cls:
    title: Toint's first doubly pseudo-stochastic matrix problem, corrected
    f: *first-matrix
    where: &by-column
      <<: *bordered
      weight(row, column): y(row) + z(column)
    start: *sixes
    sizes: *bordered-sizes
    properties: *fit
    note: For a matrix of order p, n = p^2 + 2p.
  yatp2ls:
    title: Toint's second doubly pseudo-stochastic matrix problem
    f: &second-matrix >-
      sum(sum((a(j, k) - y(j) - z(k) - weight(j, k)*cos(a(j, k)) - 1)^2, k, 1, p)
      + (sum(a(j, k) + sin(a(j, k)), k, 1, p) - 1)^2 + (sum(a(j, k) + sin(a(k, j)), k, 1, p) - 1)^2, j, 1, p)
    where: *by-row
    start: &tens 10 if i <= p^2 else 0
    sizes: *bordered-sizes
    properties: *fit
    note: For a matrix of order p, n = p^2 + 2p. The factor of the cosine takes z by the row, which yatp2cls corrects.
  yatp2cls:
    title: Toint's second doubly pseudo-stochastic matrix problem, corrected
    f: *second-matrix
    where: *by-column
    start: *tens
    sizes: *bordered-sizes
    properties: *fit
    note: >-
      For a matrix of order p, n = p^2 + 2p. As in yatp2ls, the equation of a column has the sines of that column but
      the entries of the row with its number.
