# yaml-language-server: $schema=../../../schema/assumptions.schema.json
format: 1
assumptions: cpfpf-2005-assumptions
title: Consolidated Police and Firemen, as of July 1, 2005
cite: Appendix B of the actuary's report as of July 1, 2005

interest: 2%
cpi:
  value: 3%
  inferred: The report values no increases and gives no rise in prices. This is the same actuary's for the other systems.
price_index: {table: cpi-w}
payments: monthly
married:
  value: 65%
  inferred: The report's share for pensioners with no listed beneficiary. It does not say how many have one.
husband_older_by: 4

tables:
  service_pensioners:
    inferred: >-
      The report prints rates only to age 85. From 70 they are 110% of the 1983 Group Annuity table for men,
      which is followed beyond.
    unit: per_thousand
    by_age: {50: 6.2, 55: 9.9, 60: 15.6, 65: 23.9, 70: 30.3, 75: 49.1, 80: 81.5, 85: 126.3}
    between: geometric
    beyond: {table: gam-1983-male}
  disability_pensioners:
    inferred: The report prints rates only to age 85. Beyond, they follow the 1983 Group Annuity table for men.
    unit: per_thousand
    by_age: {50: 12.8, 55: 17.4, 60: 24.5, 65: 35.7, 70: 53.2, 75: 80.2, 80: 121.1, 85: 182.0}
    between: geometric
    beyond: {table: gam-1983-male}
  widows:
    inferred: The report names no table. The 1971 Group Annuity table for women gives its sample rates.
    table: gam-1971-female

mortality: {retired: service_pensioners, disabled: disability_pensioners, survivor: widows}
