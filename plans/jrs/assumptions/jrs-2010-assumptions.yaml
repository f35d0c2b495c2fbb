# yaml-language-server: $schema=../../../schema/assumptions.schema.json
format: 1
assumptions: jrs-2010-assumptions
title: Judges, from the 2005 to 2008 experience study
cite: Appendix B of the actuary's report as of July 1, 2010
based_on: jrs-2008-assumptions

salary_increase: 4.5%

tables:
  healthy:
    inferred: The report names no tables. Those that the 2013 report names reproduce its sample rates.
    male: {table: rp-2000-combined-healthy-male, set_back: 5}
    female: {table: rp-2000-combined-healthy-female, set_back: 3}
  disabled_lives: {table: rp-2000-disabled, set_forward: 2}

rates:
  death: healthy
