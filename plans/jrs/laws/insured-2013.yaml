# yaml-language-server: $schema=../../../schema/bill.schema.json
# A change of method, not an act of the legislature. It is listed with the laws because it changes what the fund owes.
format: 1
bill: insured-2013
title: Treat pensioners' lump sums on death as insured
cite: The liability and normal cost in Section III of the actuary's report as of July 1, 2013
amends: jrs
effective: 2013-07-01

sections:
  - title: Pay pensioners' lump sums from the group insurance fund
    note: The 2010 report includes them in the liability and the 2013 report does not. Neither dates the change.
    repeal: [survivors.death_benefit.lump_sum]
    add:
      survivors.death_benefit.insured_lump_sum: pensioner_death_benefit

examples:
  # No member's benefit changes.
  - {event: retirement, age: 70, service: 10, pay: 160000,
     expect: {rule: full_retirement, pension: 120000, spouse_pension: 40000}}
