# Three-term conjugate gradient methods. With exact steps all but the last give the Hestenes-Stiefel direction.
# Like the two-term methods, they have strong-wolfe and no restart rule unless an entry says otherwise.
- name: three-term-ats
  title: Three-term Hestenes-Stiefel with both g.d = -g.g and y.d = 0
  printed: {title: Three-term Hestenes–Stiefel}
  source: Al-Bayati, Taqi and Sadiq (2016)
  direction: -g + (yg * yg / D) * s - (sg * yg / D) * y
  where:
    D: sy * yg - yy * sg
    <<: &products
      sy: dot(s, y)
      sg: dot(s, g)
      yg: dot(y, g)
      yy: dot(y, y)

- name: three-term-hs
  title: Three-term Hestenes-Stiefel with g.d = -g.g (ZTCG)
  printed: {title: Three-term Hestenes–Stiefel}
  source: Zhang, Zhou and Li (2007)
  direction: -g + (yg / sy) * s - (sg / sy) * y
  where: *products

- name: mprp
  title: Three-term Polak-Ribiere-Polyak with g.d = -g.g
  printed: {title: Three-term Polak–Ribière–Polyak}
  source: Zhang, Zhou and Li (2006)
  direction: -g + prp * d - dot(g, d) / norm(g_old)^2 * y

- name: three-term-dl
  title: Three-term Dai-Liao; its terms in t cancel, which leaves three-term-hs
  printed: {title: Three-term Dai–Liao}
  source: Zhang, Xiao and Wei (2009)
  direction: -g + ((yg - t * sg) / sy) * s - (sg / sy) * (y - t * s)
  where: *products
  parameters: {t: 0.1}

- name: memoryless-bfgs
  title: Memoryless BFGS, the update of the identity
  printed: {title: Memoryless BFGS}
  source: Shanno (1978)
  direction: -g + (yg / sy - (1 + yy / sy) * sg / sy) * s + (sg / sy) * y
  where: *products

- name: threecg
  title: THREECG, which is memoryless BFGS with the sign of y changed, accelerated and with Powell's restart
  printed: {title: THREECG}
  source: Andrei (2013)
  direction: -g + (yg / sy - (1 + yy / sy) * sg / sy) * s - (sg / sy) * y
  where: *products
  restart: powell
  accelerate: true

- name: nazareth
  title: Nazareth's three-term recurrence
  source: Nazareth (1977)
  direction: nazareth
  restart: powell
