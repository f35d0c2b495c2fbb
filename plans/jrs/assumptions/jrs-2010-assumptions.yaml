# yaml-language-server: $schema=../../../schema/assumptions.schema.json
format: 1
assumptions: jrs-2010-assumptions
title: Judges, from the 2005 to 2008 experience study
cite: Appendix B of the actuary's report as of July 1, 2010

interest: 8.25%
cpi: {value: 3%, cite: Appendix B of the 2008 report}
salary_increase: 4.5%
exits: mid_year
payments: monthly
married: {value: 90%, inferred: From the 2013 report.}
husband_older_by: {value: 3, inferred: From the 2013 report.}

tables:
  healthy:
    inferred: The report names no tables. Those that the 2013 report names reproduce its sample rates.
    male: {table: rp-2000-combined-healthy-male, set_back: 5}
    female: {table: rp-2000-combined-healthy-female, set_back: 3}
  disabled_lives: {table: rp-2000-disabled, set_forward: 2}
  disablement:
    by_age: {30: 0.022%, 35: 0.026%, 40: 0.033%, 45: 0.064%, 50: 0.114%, 55: 0.197%, 60: 0.326%, 65: 0.473%}

mortality: {retired: healthy, survivor: healthy, disabled: disabled_lives}

rates:
  death: healthy
  disability: disablement
  retirement:
    cases:
      - {when: age == 60 and service >= 20, then: 30%}
      - {when: age == 65 and service >= 12, then: 25%}
      - {when: age > 65 and service >= 15, then: 20%}
      - {when: age > 60 and service >= 20, then: 20%}
      - otherwise: 0%
