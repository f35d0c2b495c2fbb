format: 1
bill: capped
title: Increases of 3% a year, on the first $30,000 of a pension
amends: speed
effective: 2025-07-01

sections:
  - title: Add a capped increase
    add:
      increases.capped:
        amount: 3% * min(allowance, $30,000)
