format: 1
title: A frozen sample
exercises: [seal_cull, seal_harvest, net_reproduction, exact_eigenpairs, salmon_cycle, open_work]
slips: false
