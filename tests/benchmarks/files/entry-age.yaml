format: 1
valuation: entry-age
plan: plan.yaml
date: 2025-07-01
census:
  files: [both-sexes.csv]
assumptions:
  interest: 7%
  salary_increase: 4.5%
  exits: mid_year
  payments: monthly
  married: 80%
  husband_older_by: 3
  tables:
    lives:
      splice: [{table: pubg-2010-retiree}, {table: pubg-2010-employee}]
      beyond: nearest
      improvement: {table: mp-2020, base_year: 2010}
  mortality: {retired: lives, disabled: lives, survivor: lives}
  rates:
    death: lives
    disability: 0.03% * 1.07 ^ (age - 25)
    withdrawal:
      cases:
        - {when: age < 55, then: 10% * 0.94 ^ (age - 25)}
        - otherwise: 0%
    retirement:
      cases:
        - {when: age < 55, then: 0%}
        - {when: age < 60, then: 5%}
        - {when: age < 65, then: 15%}
        - {when: age < 70, then: 30%}
        - otherwise: 100%
