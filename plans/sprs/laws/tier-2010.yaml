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
