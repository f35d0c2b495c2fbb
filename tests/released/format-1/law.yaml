format: 1
bill: law
title: Raise the accrual
amends: saved
enacted: 2020-01-01
sections:
  - title: One more point for those hired since 2000
    applies_to: hire_date >= 2000-01-01
    set:
      parameters.accrual: previous + 1%
