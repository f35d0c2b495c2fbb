# yaml-language-server: $schema=../../../schema/assumptions.schema.json
format: 1
assumptions: sprs-2009-assumptions
title: State Police, as of July 1, 2009
cite: Appendix B of the actuary's report as of July 1, 2009

interest: 8.25%
cpi: 3%
price_index: {table: cpi-w}
salary_increase:
  cases:
    - {when: contributing, then: 5.45%}
    - otherwise: 0%
exits: mid_year
payments: monthly
married: 83.3%
husband_older_by: 3

tables:
  healthy:
    note: The report names these tables for pensioners. They also give its sample rates of ordinary death in service.
    male: {table: rp-2000-combined-healthy-male, set_back: 3}
    female: {table: rp-2000-combined-healthy-female}
  disabled_lives: {table: rp-2000-combined-healthy, set_forward: 5}
  early_withdrawal:
    inferred: The report prints rates of exit for every fifth age. Those between lie on straight lines.
    unit: per_thousand
    by_age: {25: 5.0, 30: 5.0, 35: 8.3, 40: 0.0}
  later_withdrawal:
    unit: per_thousand
    by_age: {25: 0.0, 30: 4.0, 35: 1.0, 40: 1.5, 45: 2.0, 50: 0.0}
  death_on_duty:
    unit: per_thousand
    by_age: {25: 0.4, 30: 0.5, 35: 0.5, 40: 0.5, 45: 0.6, 50: 0.9}
  ordinary_disablement:
    unit: per_thousand
    by_age: {25: 0.6, 30: 0.9, 35: 2.4, 40: 2.5, 45: 3.1, 50: 5.4}
  accidental_disablement:
    unit: per_thousand
    by_age: {25: 0.3, 30: 0.5, 35: 1.9, 40: 2.1, 45: 2.1, 50: 2.2}

mortality: {retired: healthy, survivor: healthy, disabled: disabled_lives}

rates:
  death: healthy
  accidental_death: death_on_duty
  disability:
    inferred: >-
      The report does not say when ordinary disability stops. It stops at 25 years of service, from which a member
      would take the larger special retirement.
    cases:
      - {when: service < 25, then: ordinary_disablement}
      - otherwise: 0%
  accidental_disability: accidental_disablement
  withdrawal:
    cases:
      - {when: service < 5, then: early_withdrawal}
      - {when: service < 20, then: later_withdrawal}
      - otherwise: 0%
  retirement:
    cases:
      - {when: service < 20, then: 0%}
      - {when: service < 21, then: 2%}
      - {when: service < 22, then: 0.5%}
      - {when: service < 25, then: 0%}
      - {when: service < 26, then: 40%}
      - {when: age <= 42, then: 5%}
      - {when: age <= 47, then: 25%}
      - {when: age <= 53, then: 30%}
      - otherwise: 55%
