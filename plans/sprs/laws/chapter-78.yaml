# yaml-language-server: $schema=../../../schema/bill.schema.json
format: 1
bill: chapter-78
title: Pension and health benefit reform (P.L. 2011, c.78)
cite: P.L. 2011, c.78
amends: sprs
enacted: 2011-06-28
effective: 2011-06-28

sections:
  - title: Suspend cost-of-living adjustments
    note: Increases already granted are kept.
    repeal: [increases.cola]

  - title: Raise member contributions from 7.5% to 9% of pay
    cite: N.J.S.A. 53:5A-38
    inferred: >-
      Derived. The starting day, and that the rise does not reduce the State's normal cost, are as in the judges'
      report as of July 1, 2010.
    effective: 2011-10-01
    add:
      parameters.added_member_rate: 1.5%
      contributions.chapter_78_increase:
        cite: N.J.S.A. 53:5A-38
        paid_by: member
        amount: added_member_rate * contribution_base
        offsets_state_cost: no
    set:
      definitions.member_deductions: previous + added_member_rate * contribution_base

  - title: Amortize the unfunded liability in level dollars
    note: The payments start higher, but no longer grow with payroll.
    effective: 2011-06-28              # reaches the 2010 valuation, whose contribution is due on 2011-07-01
    set:
      funding.amortization.method: level_dollar

  - title: Close the 30-year amortization period from the 2019 valuation
    note: That valuation sets the contribution that is due on July 1, 2020.
    effective: 2020-07-01              # the day on which that valuation's contribution is due
    set:
      funding.amortization.period: closed
    add:
      funding.amortization.start: 2019-07-01

  - title: Let gains and losses move the period, up to 20 years, after the 2029 valuation
    effective: 2031-07-01              # the 2029 valuation has 20 years left; the next is the first that can move
    set:
      funding.amortization.period: floating
      funding.amortization.years: 20

  - title: Set a target funded ratio, to be kept for 30 years before increases return
    effective: 2011-07-01
    add:
      funding.target.years: 30
      funding.target.funded_ratio:
        values:
          2011-07-01: 75%
          2012-07-01: 75% + 5% * 1/7
          2013-07-01: 75% + 5% * 2/7
          2014-07-01: 75% + 5% * 3/7
          2015-07-01: 75% + 5% * 4/7
          2016-07-01: 75% + 5% * 5/7
          2017-07-01: 75% + 5% * 6/7
          2018-07-01: 80%

examples:
  # Refunds of 7.5% a year before the rise, and of 9% after it.
  - {event: withdrawal, age: 30, service: 4, pay: 100000, hire_date: 2007-10-01,
     expect: {rule: refund, lump_sum: 30000}}
  - {event: withdrawal, age: 30, service: 4, pay: 100000, hire_date: 2011-10-01,
     expect: {rule: refund, lump_sum: 36000}}
