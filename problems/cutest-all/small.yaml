# Problems of a few variables. As S2MPJ (Gratton and Toint) translates them: model-transcribed, and compared by the tests.
title: All the unconstrained problems of CUTEst that optbench has
source: Gould, Orban and Toint (2015)
problems:
  rosenbr:
    like: mgh/rosenbrock
