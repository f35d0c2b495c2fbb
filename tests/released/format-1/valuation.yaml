format: 1
valuation: saved-2025
plan: plan.yaml@law
date: 2025-07-01
census:
  files: [census.csv]
  fill: {years_in_pay: 0}
assumptions:
  based_on: assumptions.yaml
assets:
  market: $20,000
published:
  accrued_liability:
    - {title: Everyone, amount: 55000}
  normal_cost:
    - {title: Normal cost, amount: 5800}
