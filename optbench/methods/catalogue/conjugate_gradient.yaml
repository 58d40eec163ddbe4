# Conjugate gradient methods: the new direction is -g + beta d.
# Unless an entry says otherwise it has the defaults of any `beta` formula: strong-wolfe and no restart rule.
# Any formula can use the beta of an entry by its name, so an entry here gives its own `beta`, and not a `method`.
- name: fr
  title: Fletcher-Reeves
  printed: {title: Fletcher–Reeves}
  source: Fletcher and Reeves (1964)
  beta: dot(g, g) / dot(g_old, g_old)

- name: prp
  title: Polak-Ribiere-Polyak
  printed: {title: Polak–Ribière–Polyak}
  source: Polak and Ribiere (1969); Polyak (1969)
  beta: dot(g, y) / dot(g_old, g_old)

- name: prp+
  title: Polak-Ribiere-Polyak, never negative
  printed: {title: Polak–Ribière–Polyak}
  source: Powell (1984); Gilbert and Nocedal (1992)
  beta: max(0, dot(g, y) / dot(g_old, g_old))

- name: hs
  title: Hestenes-Stiefel
  printed: {title: Hestenes–Stiefel}
  source: Hestenes and Stiefel (1952)
  beta: dot(g, y) / dot(d, y)

- name: dy
  title: Dai-Yuan
  printed: {title: Dai–Yuan}
  source: Dai and Yuan (1999)
  beta: dot(g, g) / dot(d, y)

- name: cd
  title: Conjugate descent
  source: Fletcher (1987)
  beta: -dot(g, g) / dot(d, g_old)

- name: ls
  title: Liu-Storey
  printed: {title: Liu–Storey}
  source: Liu and Storey (1991)
  beta: -dot(g, y) / dot(d, g_old)

- name: dl
  title: Dai-Liao
  printed: {title: Dai–Liao}
  source: Dai and Liao (2001)
  beta: (dot(g, y) - t * alpha * dot(g, d)) / dot(d, y)
  parameters: {t: 0.1}

- name: dl+
  title: Dai-Liao, with a Hestenes-Stiefel part that is never negative
  printed: {title: Dai–Liao}
  source: Dai and Liao (2001)
  beta: max(0, dot(g, y) / dot(d, y)) - t * alpha * dot(g, d) / dot(d, y)
  parameters: {t: 0.1}

- name: hz
  title: Hager-Zhang
  printed: {title: Hager–Zhang}
  source: Hager and Zhang (2005)
  beta: max(beta_n, -1 / (norm(d) * min(eta, norm(g_old))))
  where:
    beta_n: (dot(g, y) - theta * dot(y, y) * dot(g, d) / dot(d, y)) / dot(d, y)
  parameters: {theta: 2, eta: 0.01}
  line_search: approximate-wolfe
  restart: dai-kou

- name: dk
  title: Dai-Kou
  printed: {title: Dai–Kou}
  source: Dai and Kou (2013)
  beta: max(beta_k, eta * dot(g, d) / dot(d, d))
  where:
    beta_k: (dot(g, y) - dot(y, y) * dot(g, d) / dot(d, y)) / dot(d, y)
  parameters: {eta: 0.5}
  line_search: approximate-wolfe
  restart: dai-kou

- name: rmil
  title: Rivaie-Mamat-Ismail-Leong
  printed: {title: Rivaie–Mamat–Ismail–Leong}
  source: Rivaie, Mamat, June and Mohd (2012)
  beta: dot(g, y) / norm(d)^2

- name: rmil+
  title: Rivaie-Mamat-Ismail-Leong, with Dai's correction
  printed: {title: Rivaie–Mamat–Ismail–Leong}
  source: Rivaie, Mamat, June and Mohd (2012); Dai (2016)
  beta: rmil if 0 <= dot(g, g_old) <= norm(g)^2 else 0

- name: wyl
  title: Wei-Yao-Liu
  printed: {title: Wei–Yao–Liu}
  source: Wei, Yao and Liu (2006)
  beta: (norm(g)^2 - norm(g) / norm(g_old) * dot(g, g_old)) / norm(g_old)^2

# The paper's own fallback is -theta g, so it is part of the formula and not a restart.
- name: scg
  title: Spectral conjugate gradients with Perry's beta
  printed: {title: Spectral conjugate gradients}
  source: Birgin and Martinez (2001)
  direction: p if dot(p, g) <= -cosine * norm(p) * norm(g) else -theta * g
  where:
    theta: dot(s, s) / dot(s, y)
    p: -theta * g + (theta * dot(y, g) - dot(s, g)) / dot(s, y) * s
  parameters: {cosine: 1e-3}

# Hybrids
- name: tas
  title: Touati-Ahmed-Storey hybrid of PRP and FR
  printed: {title: Touati-Ahmed–Storey hybrid of PRP and FR}
  source: Touati-Ahmed and Storey (1990)
  beta: prp if 0 <= prp and prp <= fr else fr

- name: hus
  title: Hu-Storey hybrid of PRP and FR
  printed: {title: Hu–Storey hybrid of PRP and FR}
  source: Hu and Storey (1991)
  beta: max(0, min(prp, fr))

- name: gn
  title: Gilbert-Nocedal hybrid of PRP and FR
  printed: {title: Gilbert–Nocedal hybrid of PRP and FR}
  source: Gilbert and Nocedal (1992)
  beta: max(-fr, min(prp, fr))

- name: hdy
  title: Dai-Yuan hybrid of HS and DY
  printed: {title: Dai–Yuan hybrid of HS and DY}
  source: Dai and Yuan (2001)
  beta: max(-(1 - sigma) / (1 + sigma) * dy, min(hs, dy))
  parameters: {sigma: 0.1}  # the line search's c2

- name: hdyz
  title: Dai-Yuan hybrid of HS and DY, never negative
  printed: {title: Dai–Yuan hybrid of HS and DY}
  source: Dai and Yuan (2001)
  beta: max(0, min(hs, dy))

- name: ls-cd
  title: Hybrid of Liu-Storey and conjugate descent
  printed: {title: Hybrid of Liu–Storey and conjugate descent}
  source: Yang, Luo and Dai (2013)
  beta: max(0, min(ls, cd))
