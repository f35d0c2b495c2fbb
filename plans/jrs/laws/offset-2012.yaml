# yaml-language-server: $schema=../../../schema/bill.schema.json
# A change of method, not an act of the legislature. It is listed with the laws because it changes the funding rules.
format: 1
bill: offset-2012
title: Let all member contributions offset the State's normal cost
cite: Appendix D of the actuary's report as of July 1, 2013
amends: jrs
effective: 2012-07-01

sections:
  - title: Count the Chapter 78 increase against the State's normal cost
    set:
      contributions.chapter_78_increase.offsets_state_cost: yes

examples:
  # No member's benefit changes.
  - {event: retirement, age: 70, service: 10, pay: 160000,
     expect: {rule: full_retirement, pension: 120000, spouse_pension: 40000}}
