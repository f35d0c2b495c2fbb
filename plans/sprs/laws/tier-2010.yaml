# yaml-language-server: $schema=../../../schema/bill.schema.json
format: 1
bill: tier-2010
title: A new tier for members enrolled after May 21, 2010
cite: P.L. 2010, c.1
amends: sprs
enacted: 2010-03-22
effective: 2010-05-22

sections:
  - title: Cap new members' pay at the Social Security wage base
    applies_to: hire_date > 2010-05-21
    set:
      definitions.compensation: min(previous, social_security_wage_base)

  - title: Average new members' pay over three years
    note: The law takes the best three years. They are the last three while pay does not fall.
    applies_to: hire_date > 2010-05-21
    set:
      definitions.final_compensation: average(compensation, 3)

examples:
  # The wage base was $106,800 to 2011, $117,000 in 2014, and $118,500 in 2015 and 2016. The pension is 2/3.
  - {event: accidental_disability, age: 35, service: 7, pay: 150000, hire_date: 2010-05-21, expect: {pension: 100000}}
  - {event: accidental_disability, age: 35, service: 7, pay: 150000, hire_date: 2010-05-22,
     expect: {pension: 78666.67}}
  # Under the wage base, pay of 100,000 that rose 25% a year was 80,000, 64,000 and 51,200 in the three years before.
  - {event: accidental_disability, age: 35, service: 7, pay: 100000, hire_date: 2010-05-22, pay_growth: 25%,
     expect: {pension: 43377.78}}
  - {event: withdrawal, age: 30, service: 1, pay: 150000, hire_date: 2010-05-22,
     expect: {rule: refund, lump_sum: 8010}}
