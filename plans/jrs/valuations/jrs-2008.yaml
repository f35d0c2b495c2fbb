# The report's figures are model-transcribed, and checked against its printed totals.
format: 1
valuation: jrs-2008
title: Judicial Retirement System of New Jersey, July 1, 2008
cite: Annual report of the actuary as of July 1, 2008
plan: jrs@base
date: 2008-07-01

census:
  files:
    - file: data/2008-actives-grid.csv
      by_age: data/2008-actives-by-age.csv
      by_service: data/2008-actives-by-service.csv
      age_bands: {40: 38 to 42, 45: 43 to 47, 50: 48 to 52, 55: 53 to 57, 60: 58 to 62, 63: 63 to 65}
      service_bands: {1: 0 to 2, 5: 3 to 7, 10: 8 to 12, 15: 13 to 17, 20: 18 to 22, 25: 23 to 27, 30: 28 to 32, 35: 33 and over}
      cite: Tables 2, 3 and 4
      inferred: The report does not define the grid's labels. These bands come from comparing it with Tables 3 and 4.
    - data/2008-in-pay.csv
    - file: data/2008-in-pay-estimated.csv
      inferred: >-
        The first page of Table 9 is missing. Its 112 beneficiaries follow the 2010 table at the same ages,
        scaled to the missing counts and amounts.
  fill:                                # the same in every valuation of this plan
    starts_at_age: 60
    pay_limit_held_from:
      inferred: >-
        The federal pay limit stays as on the valuation date. The reports mention no rise in it, and without one
        the normal cost of all three is reproduced.
      value: date
    years_in_pay:
      cite: Table 5
      inferred: Pensions began at Table 5's average ages, and at least a year ago.
      cases:
        - {when: status == "disabled", then: "max(age - 62, 1)"}
        - {when: status == "survivor", then: "max(age - 59, 1)"}     # counted from the member's retirement
        - {when: status == "retired", then: "max(age - 66, 1)"}
        - otherwise: 0
    original_benefit:
      cite: N.J.S.A. 43:3B-7 and -5
      note: Increases trail prices by two years, and stop in June 2011.
      inferred: A pension began at today's amount, less the increases that the statute has given since.
      value: >-
        benefit / max(1 + cola_share * (as_of(min(date, 2011-06-28) - 2, price_index)
        / as_of(pension_start_date, price_index) - 1), 1)
    pay:
      cite: Table 5 of the 2008, 2010 and 2013 reports
      note: >-
        New retirees' pensions are 67%, 65% and 68% of the year before's average pay. A deferred member is given
        15 years, midway between vesting and a full pension.
      inferred: Pensions began at two thirds of final salary, as new retirees' do (75% if disabled, 30% if deferred).
      cases:
        - {when: status == "deferred", then: benefit / 30%}
        - {when: status == "disabled", then: original_benefit / 75%}
        - otherwise: original_benefit / (2/3)
    added_spouse_pension:
      cite: Table 5 of the 2008, 2010 and 2013 reports
      note: New survivors' pensions are 67%, 59% and 60% of retirees' average pension at retirement.
      inferred: >-
        Today's pensioners leave a spouse 62% of the pension, as Table 5's new survivors get. That is more than
        Appendix A's 25% of salary, since judges can also choose a survivor option.
      cases:
        - when: status == "retired" or status == "disabled"
          then: max(62% * benefit - spouse_share * pay, 0)
        - otherwise: $0

assumptions:
  based_on: jrs-2008-assumptions
  inferred: Members leave at mid-year, and pensions are paid monthly. The report gives neither timing.

assets:
  receivable: 2994000
  statement:
    holdings:
      cash: 48642
      securities_lending_collateral: 47742690
      investments: 348783272
      interest_receivable: 2259573
      group_insurance_contribution_receivable: 98050
      member_contributions_receivable: 82872
      accounts_receivable: 51368
      dividends_receivable: 514182
      loans_receivable: 1267747
      loan_interest_receivable: 2084
    payables:
      pension_payroll_payable: 2081839
      pension_adjustment_payroll_payable: 339565
      withholdings_payable: 687927
      securities_lending_payable: 47742690
      accounts_payable_other: 46
      administrative_expense_payable: 2623
  reconciliation:
    opening_market: 372350548
    note: The opening value is as revised; the 2007 report had $372,540,896.
    member_contributions: 1825726
    employer_contributions: 11957000
    investment_income: -1268946
    other_increases:
      group_insurance_contribution: 956890
      loan_fees: 96
    benefit_payments:
      retirement_allowances: 30653457
      pension_adjustment: 3992612
    other_decreases:
      withdrawals: 9642
      administrative_expense: 212923
      group_insurance_premium: 956890

prior_year:
  accrued_liability: 524970330
  actuarial_assets: 391321939
  market_assets: 384497896
  receivable: 11957000
  normal_cost: 18191824

accounting:
  net_pension_obligation: 51112865
  funding_progress:
    2003: {actuarial_assets: 372835265, accrued_liability: 431450218, payroll: 61600500}
    2004: {actuarial_assets: 371730163, accrued_liability: 445922358, payroll: 61576750}
    2005: {actuarial_assets: 369491366, accrued_liability: 466145912, payroll: 60506750}
    2006: {actuarial_assets: 369493799, accrued_liability: 493778007, payroll: 62492250}
    2007: {actuarial_assets: 379364939, accrued_liability: 524970330, payroll: 63144685}
  employer_contributions:
    2005: {required: 22525773, paid: 6162076}
    2006: {required: 23212502, paid: 7972000}
    2007: {required: 25174191, paid: 13355587}
    2008: {required: 27171100, paid: 12913890}
    2009: {required: 29809782, paid: 3643000}

published:
  note: >-
    Our insurance term cost is for deaths in service, as the report describes its own. Pensioners' lump sums would
    make up over half of the gap, so the premium may cover them too. We count all of a member's accumulated benefits
    as vested or none; the report splits them in some other way.
  accrued_liability:
    - {title: Service retirees, amount: 283727065, status: [retired]}
    - {title: Disability retirees, amount: 4223659, status: [disabled]}
    - {title: Beneficiaries, amount: 44505421, status: [survivor]}
    - {title: Retirees' lump sum on death, amount: 3861031, status: [retired, disabled], part: [death_lump_sum]}
    - {title: Deferred vested members, amount: 755167, status: [deferred]}
    - {title: Active service retirement, amount: 202537587, status: [active]}
    - {title: Active disability, amount: 6836959, status: [active], event: [disability]}
    - {title: Active death in service, amount: 4960137, status: [active], event: [death]}
    - {title: Active lump sum on death, amount: 1877621, status: [active], part: [death_lump_sum]}
  normal_cost:
    - {title: Service retirement, amount: 17120841}
    - {title: Disability, amount: 940546, event: [disability]}
    - {title: Death in service, amount: 673357, event: [death]}
    - {title: Lump sum on death, amount: 166504, part: [death_lump_sum]}
  member_contributions: 1749424
  insurance_premium: 1105000
  payroll: 67159516
  accumulated_benefit_obligation: {vested_in_pay: 336317176, vested_other: 109115674, non_vested: 66090828}
  figures:
    assets:
      market: 352989790
      actuarial: 383958713
      market_without_receivable: 349995790
      statement: {total_holdings: 400850480, total_payables: 50854690}
      reconciliation: {total_increases: 13470766, total_decreases: 35825524, closing_market: 349995790}
      smoothing:
        opening_actuarial: 379364939
        net_cash_flow: -21085812
        interest_on_assets: 31297607
        interest_on_cash_flow: -869790
        expected_income: 30427817
        expected_actuarial: 388706944
        recognized_difference: -7742231
        actuarial_return: 6.15%
    contribution:
      gross_normal_cost: 18901248
      member_contributions: 1749424
      employer_normal_cost: 17151824
      amortization_years: 30
      normal: 18566849
      amortization: 10291096
      total: 28857945
      insurance_premium: 1105000
    balance_sheet:
      unfunded_liability: 169325934
      liability_in_pay: 336317176
      liability_not_in_pay: 216967471
      accrued_liability: 553284647
    gain_and_loss:
      prior_unfunded_liability: 133648391
      interest: 12526818
      employer_contributions: 2994000
      interest_on_contributions: 75311
      expected_unfunded_liability: 159471996
      unfunded_liability: 169325934
      total_loss: 9853938
      investment_loss: 7742231
      other_loss: 2111707
    accounting:
      fiscal_year: 2010
      annual_required_contribution: 32540704
      net_pension_obligation: 54800956
      required:
        actuarial_assets: 380964713
        unfunded_liability: 172319934
        amortization: 9674884
        normal_cost: 17151824
        at_valuation_date: 26826708
        interest: 4608996
      obligation:
        interest: 4216811
        adjustment: -3106479
        annual_pension_cost: 33651036
        expected_contribution: 29962945
        increase: 3688091
      funding_progress:
        2003: {unfunded_liability: 58614953, funded_ratio: 86.4%, unfunded_share_of_pay: 95.2%}
        2004: {unfunded_liability: 74192195, funded_ratio: 83.4%, unfunded_share_of_pay: 120.5%}
        2005: {unfunded_liability: 96654546, funded_ratio: 79.3%, unfunded_share_of_pay: 159.7%}
        2006: {unfunded_liability: 124284208, funded_ratio: 74.8%, unfunded_share_of_pay: 198.9%}
        2007: {unfunded_liability: 145605391, funded_ratio: 72.3%, unfunded_share_of_pay: 230.6%}
        2008:
          actuarial_assets: 380964713
          accrued_liability: 553284647
          payroll: 67159516
          unfunded_liability: 172319934
          funded_ratio: 68.9%
          unfunded_share_of_pay: 256.6%
      employer_contributions:
        2005: {share_paid: 27.4%}
        2006: {share_paid: 34.3%}
        2007: {share_paid: 53.1%}
        2008: {share_paid: 47.5%}
        2009: {share_paid: 12.2%}
        2010: {required: 32540704, paid: 29962945, share_paid: 92.1%}
    accumulated_benefit_obligation:
      vested_in_pay: 336317176
      vested_other: 109115674
      vested: 445432850
      non_vested: 66090828
      total: 511523678
      funded_ratio: 69.0%
  membership:
    - {title: Active men, status: [active], sex: male, count: 319, amount: 50341541}
    - {title: Active women, status: [active], sex: female, count: 106, amount: 16817975}
    - {title: Deferred vested members, status: [deferred], count: 3, amount: 93690}
    - {title: Service retirees, status: [retired], count: 318, amount: 29561437}
    - {title: Disability retirees, status: [disabled], count: 5, amount: 496596}
    - {title: Beneficiaries, status: [survivor], count: 142, amount: 5592822}
  movements:
    beginning:
      contributing: 419
      non_contributing: 2
      deferred_vested: 3
      service: 294
      special: 2
      deferred: 5
      disabled: 7
      beneficiaries: 129
      dependents: 5
      domestic_relations: 9
      total: 875
    to_non_contributing: {contributing: -4, non_contributing: 4}
    terminated_non_vested: {contributing: -3, total: -3}
    service_retirements: {contributing: -24, service: 24}
    deaths: {service: -14, disabled: -2, beneficiaries: -5, dependents: -1, domestic_relations: -2, total: -24}
    new_beneficiaries: {beneficiaries: 13, dependents: 1, total: 14}
    new_actives: {contributing: 31, total: 31}
    data_corrections: {service: -1, special: 1}
    ending:
      contributing: 419
      non_contributing: 6
      deferred_vested: 3
      service: 303
      special: 3
      deferred: 5
      disabled: 5
      beneficiaries: 137
      dependents: 5
      domestic_relations: 7
      total: 893
  other:
    Vested active members: 180
    Active members not vested: 245
    Domestic relations payees among service retirees: 7
    Pension contribution recommended for fiscal 2009: $26,089,212
    Pension contribution appropriated for fiscal 2009: $2,994,000
    Insurance premium estimated for fiscal 2009: $721,984
    Recommended for fiscal 2008, with the premium: $24,288,613
    Recommended for fiscal 2009, with the premium: $26,811,196
    Market value a year ago, before its revision: $372,540,896
    A year ago, active members: 421
    A year ago, active men: 321, with $48,124,818
    A year ago, active women: 100, with $15,019,867
    A year ago, deferred vested members: 3, with $93,690
    A year ago, service retirees: 310, with $28,084,380
    A year ago, disability retirees: 7, with $659,349
    A year ago, beneficiaries: 134, with $5,145,533
    A year ago, pensioners and survivors: 451, with $33,889,262
    A year ago, normal contribution: $17,966,485
    A year ago, amortization contribution: $8,122,727
    A year ago, insurance premium: $721,984
    A year ago, liability for pensioners and survivors: $319,653,218
    A year ago, liability for other members: $205,317,112
    A year ago, vested benefits not in pay: $100,219,448
    A year ago, all vested benefits: $419,872,666
    A year ago, benefits not vested: $63,579,816
    A year ago, accumulated benefits: $483,452,482
    A year ago, share of them funded: 79.5%
