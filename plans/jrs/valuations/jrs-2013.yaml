# The report's figures are model-transcribed, and checked against its printed totals.
format: 1
valuation: jrs-2013
title: Judicial Retirement System of New Jersey, July 1, 2013
cite: Annual report of the actuary as of July 1, 2013
plan: jrs@insured-2013
date: 2013-07-01

census:
  files:
    - file: data/2013-actives-grid.csv
      by_age: data/2013-actives-by-age.csv
      by_service: data/2013-actives-by-service.csv
      age_bands: {40: 38 to 42, 45: 43 to 47, 50: 48 to 52, 55: 53 to 57, 60: 58 to 62, 63: 63 to 65}
      service_bands: {1: 0 to 2, 5: 3 to 7, 10: 8 to 12, 15: 13 to 17, 20: 18 to 22, 25: 23 to 27, 30: 28 to 32, 35: 33 and over}
      cite: Tables 2, 3 and 4
      inferred: The report does not define the grid's labels. These bands come from comparing it with Tables 3 and 4.
    - data/2013-in-pay.csv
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
  based_on: jrs-2013-assumptions
  inferred: Members leave at mid-year, and pensions are paid monthly. The report gives neither timing.

assets:
  receivable: 18450072
  member_accounts: 46650937
  statement:
    holdings:
      cash: 51720
      securities_lending_collateral: 4786681
      investments: 228395417
      interest_receivable: 29
      group_insurance_contribution_receivable: 67840
      member_contributions_receivable: 252827
      accounts_receivable: 161076
      loans_receivable: 965480
    payables:
      pension_payroll_payable: 2807446
      pension_adjustment_payroll_payable: 336236
      withholdings_payable: 855207
      securities_lending_payable: 4783831
      accounts_payable_other: -307
      death_benefits_payable: 67840
  reconciliation:
    opening_market: 232035665
    member_contributions: 3041942
    employer_contributions: 11643000
    employer_pays: end_of_year
    inferred: The printed interest on cash flow is reproduced only if the State's appropriation earns none.
    investment_income: 25932027
    other_increases:
      member_transfers_in: 219951
      interest_transfers_in: 140914
      group_insurance_contribution: 665227
      loan_fees: 192
    benefit_payments:
      retirement_allowances: 42972345
      pension_adjustment: 4047296
    other_decreases:
      administrative_expense: 163089
      loan_administrative_expense: 144
      group_insurance_premium: 665227

prior_year:
  accrued_liability: 605180634
  actuarial_assets: 290191842
  market_assets: 243679037
  receivable: 11643372
  normal_cost: 17469535

accounting:
  net_pension_obligation: 219879502
  funding_progress:
    2008: {actuarial_assets: 380964713, accrued_liability: 553284647, payroll: 67159516}
    2009: {actuarial_assets: 354399646, accrued_liability: 594043375, payroll: 70133372}
    2010: {actuarial_assets: 329030387, accrued_liability: 554540403, payroll: 71746413}
    2011: {actuarial_assets: 305245844, accrued_liability: 585700787, payroll: 67437125}
    2012: {actuarial_assets: 278548470, accrued_liability: 605180634, payroll: 67497660}
  employer_contributions:
    2010: {required: 32540704, paid: 1032857}
    2011: {required: 38450553, paid: 651718}
    2012: {required: 42475660, paid: 5969713}
    2013: {required: 45415467, paid: 12308227}
    2014: {required: 48428575, paid: 19322072}

published:
  note: >-
    Most of the gap is in service retirees. It grows from report to report, probably because more of them hold a
    survivor option, which the reports do not list. We count all of a member's accumulated benefits as vested or none;
    the report splits them in some other way.
  accrued_liability:
    - {title: Service retirees, amount: 374323964, status: [retired]}
    - {title: Disability retirees, amount: 7581364, status: [disabled]}
    - {title: Beneficiaries, amount: 54065630, status: [survivor]}
    - {title: Deferred vested members, amount: 1447610, status: [deferred]}
    - {title: Active service retirement, amount: 174768683, status: [active]}
    - {title: Active disability, amount: 5370559, status: [active], event: [disability]}
    - {title: Active death in service, amount: 2818482, status: [active], event: [death]}
  normal_cost:
    - {title: Service retirement, amount: 16206131}
    - {title: Disability, amount: 863758, event: [disability]}
    - {title: Death in service, amount: 440327, event: [death]}
  member_contributions: 4426229
  insurance_premium: 802000
  payroll: 67810110
  accumulated_benefit_obligation: {vested_in_pay: 435970958, vested_other: 102004717, non_vested: 61805753}
  figures:
    assets:
      market: 244280889
      actuarial: 276966331
      market_without_receivable: 225830817
      statement: {total_holdings: 234681070, total_payables: 8850253}
      reconciliation: {total_increases: 41643253, total_decreases: 47848101, closing_market: 225830817}
      smoothing:
        opening_actuarial: 278548470
        net_cash_flow: -32136874
        interest_on_assets: 22005329
        interest_on_cash_flow: -1729305
        expected_income: 20276024
        expected_actuarial: 266687620
        recognized_difference: -8171361
        actuarial_return: 4.61%
    contribution:
      gross_normal_cost: 17510216
      member_contributions: 4426229
      employer_normal_cost: 13083987
      amortization_years: 30
      normal: 14117622
      amortization: 30216882
      total: 44334504
      minimum_share: 4/7
      minimum_normal: 8067213
      minimum_amortization: 17266790
      minimum: 25334003
      insurance_premium: 802000
      share_of_pay:
        normal: 20.82%
        amortization: 44.56%
        total: 65.38%
        minimum_normal: 11.90%
        minimum_amortization: 25.46%
        minimum: 37.36%
        insurance_premium: 1.18%
    balance_sheet:
      unfunded_liability: 343409961
      liability_in_pay: 435970958
      liability_not_in_pay: 184405334
      accrued_liability: 620376292
    gain_and_loss:
      prior_unfunded_liability: 314988792
      interest: 26264208
      employer_contributions: 18450072
      interest_on_contributions: 120157
      expected_unfunded_liability: 337110364
      unfunded_liability: 343409961
      total_loss: 6299597
      investment_loss: 8171361
      other_loss: -1871764
    funded_ratios:
      actuarial: 44.6%
      market: 39.4%
      target: 77.142%
      prior_actuarial: 48.0%
      prior_market: 40.3%
      in_pay_without_member_accounts: 45.3%
      years_of_benefits: 5.2
      years_of_benefits_without_member_accounts: 4.2
    accounting:
      fiscal_year: 2015
      annual_required_contribution: 50390616
      net_pension_obligation: 242157245
      required:
        actuarial_assets: 258516259
        unfunded_liability: 361860033
        amortization: 29509098
        normal_cost: 13083987
        at_valuation_date: 42593085
        interest: 6995531
      obligation:
        interest: 17370481
        adjustment: -19347351
        annual_pension_cost: 48413746
        expected_contribution: 26136003
        increase: 22277743
      funding_progress:
        2008: {unfunded_liability: 172319934, funded_ratio: 68.9%, unfunded_share_of_pay: 256.6%}
        2009: {unfunded_liability: 239643729, funded_ratio: 59.7%, unfunded_share_of_pay: 341.7%}
        2010: {unfunded_liability: 225510016, funded_ratio: 59.3%, unfunded_share_of_pay: 314.3%}
        2011: {unfunded_liability: 280454943, funded_ratio: 52.1%, unfunded_share_of_pay: 415.9%}
        2012: {unfunded_liability: 326632164, funded_ratio: 46.0%, unfunded_share_of_pay: 483.9%}
        2013:
          actuarial_assets: 258516259
          accrued_liability: 620376292
          payroll: 67810110
          unfunded_liability: 361860033
          funded_ratio: 41.7%
          unfunded_share_of_pay: 533.6%
      employer_contributions:
        2010: {share_paid: 3.2%}
        2011: {share_paid: 1.7%}
        2012: {share_paid: 14.1%}
        2013: {share_paid: 27.1%}
        2014: {share_paid: 39.9%}
        2015: {required: 50390616, paid: 26136003, share_paid: 51.9%}
    accumulated_benefit_obligation:
      vested_in_pay: 435970958
      vested_other: 102004717
      vested: 537975675
      non_vested: 61805753
      total: 599781428
      funded_ratio: 40.7%
  slips:
    - figures:
        - assets.smoothing.net_cash_flow
        - assets.smoothing.expected_actuarial
        - assets.smoothing.recognized_difference
        - gain_and_loss.investment_loss
        - gain_and_loss.other_loss
      note: >-
        The report prints a net cash flow of -$32,136,874 where its own reconciliation gives -$32,136,875, and carries
        the dollar through these lines. The actuarial value is not affected.
  membership:
    - {title: Active men, status: [active], sex: male, count: 284, amount: 47025930}
    - {title: Active women, status: [active], sex: female, count: 125, amount: 20784180}
    - {title: Deferred vested members, status: [deferred], count: 4, amount: 183500}
    - {title: Service retirees, status: [retired], count: 390, amount: 39846255}
    - {title: Disability retirees, status: [disabled], count: 8, amount: 928702}
    - {title: Beneficiaries, status: [survivor], count: 151, amount: 7462211}
  movements:
    beginning:
      contributing: 401
      non_contributing: 6
      deferred_vested: 3
      service: 362
      special: 5
      deferred: 5
      disabled: 9
      beneficiaries: 143
      dependents: 4
      domestic_relations: 7
      total: 945
    to_contributing: {contributing: 1, non_contributing: -1}
    terminated_vested: {contributing: -3, deferred_vested: 3}
    terminated_non_vested: {contributing: -2, total: -2}
    service_retirements: {contributing: -29, service: 29}
    deaths: {service: -18, deferred: -1, disabled: -1, beneficiaries: -12, total: -32}
    new_beneficiaries: {beneficiaries: 16, domestic_relations: 1, total: 17}
    new_actives: {contributing: 36, total: 36}
    rehires: {contributing: 1, deferred_vested: -1}
    data_corrections: {contributing: -1, deferred_vested: -1, service: 2, special: -2, total: -2}
    ending:
      contributing: 404
      non_contributing: 5
      deferred_vested: 4
      service: 375
      special: 3
      deferred: 4
      disabled: 8
      beneficiaries: 147
      dependents: 4
      domestic_relations: 8
      total: 962
  other:
    Vested active members: 183
    Active members not vested: 226
    Domestic relations payees among service retirees: 8
    Year's change in the funded ratio on actuarial value: -3.4%
    Year's change in the funded ratio on market value: -0.9%
    Change since 2000 in the funded ratio on market value: -79.6%
    Year's change in the years of benefits covered: -3.7%
    Pension contribution recommended for fiscal 2013: $40,751,804
    Pension contribution appropriated for fiscal 2013: $11,643,000
    Pension contribution recommended for fiscal 2014: $43,050,167
    Pension contribution appropriated for fiscal 2014: $18,450,072
    Pension contribution first expected for fiscal 2013: $11,643,372
    Recommended for fiscal 2010, with the premium: $29,962,945
    Recommended for fiscal 2011, with the premium: $35,517,737
    Recommended for fiscal 2012, with the premium: $39,311,572
    Recommended for fiscal 2013, with the premium: $41,652,804
    Recommended for fiscal 2014, with the premium: $43,922,167
    Recommended for fiscal 2015, with the premium: $45,136,504
