# The report's figures are model-transcribed, and checked against its printed totals.
format: 1
valuation: jrs-2010
title: Judicial Retirement System of New Jersey, July 1, 2010
cite: Annual report of the actuary as of July 1, 2010
plan: jrs@chapter-1
date: 2010-07-01

census:
  files:
    - file: data/2010-actives-grid.csv
      by_age: data/2010-actives-by-age.csv
      by_service: data/2010-actives-by-service.csv
      age_bands: {35: 33 to 37, 40: 38 to 42, 45: 43 to 47, 50: 48 to 52, 55: 53 to 57, 60: 58 to 62, 63: 63 to 65}
      service_bands: {1: 0 to 2, 5: 3 to 7, 10: 8 to 12, 15: 13 to 17, 20: 18 to 22, 25: 23 to 27, 30: 28 to 32, 35: 33 and over}
      cite: Tables 2, 3 and 4
      inferred: The report does not define the grid's labels. These bands come from comparing it with Tables 3 and 4.
    - data/2010-in-pay.csv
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
  based_on: jrs-2010-assumptions
  inferred: Members leave at mid-year, and pensions are paid monthly. The report gives neither timing.

assets:
  receivable: 0
  member_accounts: 40420198
  statement:
    holdings:
      cash: 101899
      securities_lending_collateral: 52264
      investments: 260949974
      interest_receivable: 1324009
      group_insurance_contribution_receivable: 26500
      member_contributions_receivable: 15209
      accounts_receivable: 1320069
      dividends_receivable: 170827
      loans_receivable: 1219184
      loan_interest_receivable: 3133
    payables:
      pension_payroll_payable: 2341983
      pension_adjustment_payroll_payable: 367600
      withholdings_payable: 800586
      securities_lending_payable: 51790
      accounts_payable_other: 69918
      securities_purchased_in_transit: 699
      death_benefits_payable: 26500
  reconciliation:
    opening_market: 260628336
    member_contributions: 1960370
    employer_contributions: 0
    investment_income: 37131556
    other_increases:
      member_transfers_in: 596471
      interest_transfers_in: 498041
      group_insurance_contribution: 1032857
      employer_transfers_in: 1275669
      loan_fees: 328
    benefit_payments:
      retirement_allowances: 35634276
      pension_adjustment: 4565378
    other_decreases:
      withdrawals: 111770
      withdrawal_interest: 62592
      administrative_expense: 192700
      miscellaneous_expense: 63
      group_insurance_premium: 1032857

prior_year:
  accrued_liability: 594043375
  actuarial_assets: 355522646
  market_assets: 261751336
  receivable: 1123000
  normal_cost: 20489354
  separate_shortfall: yes

accounting:
  net_pension_obligation: 125168129
  funding_progress:
    2005: {actuarial_assets: 369491366, accrued_liability: 466145912, payroll: 60506750}
    2006: {actuarial_assets: 369493799, accrued_liability: 493778007, payroll: 62492250}
    2007: {actuarial_assets: 379364939, accrued_liability: 524970330, payroll: 63144685}
    2008: {actuarial_assets: 380964713, accrued_liability: 553284647, payroll: 67159516}
    2009: {actuarial_assets: 354399646, accrued_liability: 594043375, payroll: 70133372}
  employer_contributions:
    2007: {required: 25174191, paid: 12741898}
    2008: {required: 27171100, paid: 12913890}
    2009: {required: 29809782, paid: 1696843}
    2010: {required: 32540704, paid: 1032857}
    2011: {required: 38450553, paid: 864000}

published:
  note: >-
    Our insurance term cost is for deaths in service, as the report describes its own. Pensioners' lump sums would
    make up over half of the gap, so the premium may cover them too. We count all of a member's accumulated benefits
    as vested or none; the report splits them in some other way.
  title: Before Chapter 78
  accrued_liability:
    - {title: Service retirees, amount: 330412712, status: [retired]}
    - {title: Disability retirees, amount: 6760902, status: [disabled]}
    - {title: Beneficiaries, amount: 52265310, status: [survivor]}
    - {title: Retirees' lump sum on death, amount: 4299874, status: [retired, disabled], part: [death_lump_sum]}
    - {title: Deferred vested members, amount: 844466, status: [deferred]}
    - {title: Active service retirement, amount: 213458858, status: [active]}
    - {title: Active disability, amount: 6454995, status: [active], event: [disability]}
    - {title: Active death in service, amount: 3675997, status: [active], event: [death]}
    - {title: Active lump sum on death, amount: 1754651, status: [active], part: [death_lump_sum]}
  normal_cost:
    - {title: Service retirement, amount: 19038310}
    - {title: Disability, amount: 1011562, event: [disability]}
    - {title: Death in service, amount: 560938, event: [death]}
    - {title: Lump sum on death, amount: 169214, part: [death_lump_sum]}
  member_contributions: 1947739
  insurance_premium: 959000
  payroll: 71746413
  figures:
    assets:
      market: 261523992
      actuarial: 329030387
      market_without_receivable: 261523992
      statement: {total_holdings: 265183068, total_payables: 3659076}
      reconciliation: {total_increases: 42495292, total_decreases: 41599636, closing_market: 261523992}
      smoothing:
        opening_actuarial: 354399646
        net_cash_flow: -36235900
        interest_on_assets: 29237971
        interest_on_cash_flow: -1494731
        expected_income: 27743240
        expected_actuarial: 345906986
        recognized_difference: -16876599
        actuarial_return: 3.23%
    contribution:
      gross_normal_cost: 20780024
      member_contributions: 1947739
      employer_normal_cost: 18832285
      amortization_years: 30
      normal: 20385949
      amortization: 17679824
      total: 38065773
      minimum_share: 1/7
      minimum_normal: 2912278
      minimum_amortization: 2525689
      minimum: 5437967
      insurance_premium: 959000
    balance_sheet:
      unfunded_liability: 290897378
      liability_in_pay: 393738798
      liability_not_in_pay: 226188967
      accrued_liability: 619927765
    funded_ratios:
      actuarial: 53.1%
      market: 42.2%
      prior_actuarial: 59.8%
      prior_market: 44.1%
      years_of_benefits: 6.5
      years_of_benefits_without_member_accounts: 5.5
  columns:
    - title: After Chapter 78
      with: [chapter-78]
      accrued_liability:
        - {title: Service retirees, amount: 296806007, status: [retired]}
        - {title: Disability retirees, amount: 6064423, status: [disabled]}
        - {title: Beneficiaries, amount: 47219806, status: [survivor]}
        - {title: Retirees' lump sum on death, amount: 4299874, status: [retired, disabled], part: [death_lump_sum]}
        - {title: Deferred vested members, amount: 699437, status: [deferred]}
        - {title: Active service retirement, amount: 188654936, status: [active]}
        - {title: Active disability, amount: 5837260, status: [active], event: [disability]}
        - {title: Active death in service, amount: 3204009, status: [active], event: [death]}
        - {title: Active lump sum on death, amount: 1754651, status: [active], part: [death_lump_sum]}
      normal_cost:
        - title: Service retirement
          amount: 16865464
          note: Printed as $16,685,464; the printed total shows that two digits were swapped.
        - {title: Disability, amount: 912434, event: [disability]}
        - {title: Death in service, amount: 487224, event: [death]}
        - {title: Lump sum on death, amount: 169214, part: [death_lump_sum]}
      accumulated_benefit_obligation: {vested_in_pay: 354390110, vested_other: 105427087, non_vested: 60459770}
      figures:
        assets:
          market: 261523992
          actuarial: 329030387
        contribution:
          gross_normal_cost: 18434336
          member_contributions: 1947739
          employer_normal_cost: 16486597
          amortization_years: 30
          normal: 17846741
          amortization: 20505831
          total: 38352572
          minimum_share: 1/7
          minimum_normal: 2549534
          minimum_amortization: 2929404
          minimum: 5478938
          insurance_premium: 959000
        balance_sheet:
          unfunded_liability: 225510016
          liability_in_pay: 354390110
          liability_not_in_pay: 200150293
          accrued_liability: 554540403
        gain_and_loss:
          prior_unfunded_liability: 238520729
          interest: 21368332
          employer_contributions: 0
          interest_on_contributions: 80865
          expected_unfunded_liability: 278337180
          contribution_shortfall: 1215648
          change_from_bills: -65387362
          unfunded_liability: 225510016
          total_loss: 11344550
          investment_loss: 16876599
          other_loss: -5532049
        funded_ratios:
          actuarial: 59.3%
          market: 47.2%
          prior_actuarial: 59.8%
          prior_market: 44.1%
          in_pay_without_member_accounts: 62.4%
          years_of_benefits: 6.5
          years_of_benefits_without_member_accounts: 5.5
        accounting:
          fiscal_year: 2012
          annual_required_contribution: 42475660
          net_pension_obligation: 160150570
          required:
            actuarial_assets: 329030387
            unfunded_liability: 225510016
            amortization: 18943031
            normal_cost: 16486597
            at_valuation_date: 35429628
            interest: 6087032
          obligation:
            interest: 10326371
            adjustment: -11381652
            annual_pension_cost: 41420379
            expected_contribution: 6437938
            increase: 34982441
          funding_progress:
            2005: {unfunded_liability: 96654546, funded_ratio: 79.3%, unfunded_share_of_pay: 159.7%}
            2006: {unfunded_liability: 124284208, funded_ratio: 74.8%, unfunded_share_of_pay: 198.9%}
            2007: {unfunded_liability: 145605391, funded_ratio: 72.3%, unfunded_share_of_pay: 230.6%}
            2008: {unfunded_liability: 172319934, funded_ratio: 68.9%, unfunded_share_of_pay: 256.6%}
            2009: {unfunded_liability: 239643729, funded_ratio: 59.7%, unfunded_share_of_pay: 341.7%}
            2010:
              actuarial_assets: 329030387
              accrued_liability: 554540403
              payroll: 71746413
              unfunded_liability: 225510016
              funded_ratio: 59.3%
              unfunded_share_of_pay: 314.3%
          employer_contributions:
            2007: {share_paid: 50.6%}
            2008: {share_paid: 47.5%}
            2009: {share_paid: 5.7%}
            2010: {share_paid: 3.2%}
            2011: {share_paid: 2.2%}
            2012: {required: 42475660, paid: 6437938, share_paid: 15.2%}
        accumulated_benefit_obligation:
          vested_in_pay: 354390110
          vested_other: 105427087
          vested: 459817197
          non_vested: 60459770
          total: 520276967
          funded_ratio: 50.3%
  membership:
    - {title: Active men, status: [active], sex: male, count: 316, amount: 52424146}
    - {title: Active women, status: [active], sex: female, count: 116, amount: 19322267}
    - {title: Deferred vested members, status: [deferred], count: 3, amount: 93690}
    - {title: Service retirees, status: [retired], count: 349, amount: 33892691}
    - {title: Disability retirees, status: [disabled], count: 7, amount: 774383}
    - {title: Beneficiaries, status: [survivor], count: 149, amount: 6583405}
  movements:
    beginning:
      contributing: 419
      non_contributing: 3
      deferred_vested: 3
      service: 315
      special: 3
      deferred: 5
      disabled: 6
      beneficiaries: 140
      dependents: 5
      domestic_relations: 8
      total: 907
    to_non_contributing: {contributing: -1, non_contributing: 1}
    service_retirements: {contributing: -30, non_contributing: -1, service: 31}
    disability_retirements: {contributing: -2, disabled: 2}
    deaths: {service: -13, disabled: -1, beneficiaries: -10, total: -24}
    new_beneficiaries: {beneficiaries: 14, total: 14}
    new_actives: {contributing: 43, total: 43}
    ending:
      contributing: 429
      non_contributing: 3
      deferred_vested: 3
      service: 333
      special: 3
      deferred: 5
      disabled: 7
      beneficiaries: 144
      dependents: 5
      domestic_relations: 8
      total: 940
  other:
    Vested active members: 191
    Active members not vested: 241
    Domestic relations payees among service retirees: 8
    Year's change in the funded ratio on actuarial value before Chapter 78: -6.7%
    Year's change in the funded ratio on market value before Chapter 78: -1.9%
    Year's change in the funded ratio on actuarial value after Chapter 78: -0.5%
    Year's change in the funded ratio on market value after Chapter 78: 3.1%
    Change since 2000 in the funded ratio on market value: -71.8%
    Year's change in the years of benefits covered: -8.5%
    Pension contribution recommended for fiscal 2010: $28,857,945
    Pension contribution appropriated for fiscal 2010: $0
    Pension contribution recommended for fiscal 2011: $34,653,737
    Pension contribution appropriated for fiscal 2011: $0
    Pension contribution first expected for fiscal 2010: $1,123,000
    Insurance premium estimated for fiscal 2010: $1,105,000
    Insurance premium estimated for fiscal 2011: $864,000
    Recommended for fiscal 2008, with the premium: $24,288,613
    Recommended for fiscal 2009, with the premium: $26,811,196
    First expected for fiscal 2009, with the premium: $3,643,000
    Recommended for fiscal 2010, with the premium: $29,962,945
    First expected for fiscal 2010, with the premium: $2,228,000
    Recommended for fiscal 2011, with the premium: $35,517,737
    Recommended for fiscal 2012, with the premium: $39,311,572
    A year ago, active members: 422
    A year ago, active men: 311, with $51,628,499
    A year ago, active women: 111, with $18,504,873
    A year ago, deferred vested members: 3, with $93,690
    A year ago, service retirees: 331, with $31,693,917
    A year ago, disability retirees: 6, with $635,211
    A year ago, beneficiaries: 145, with $6,143,056
    A year ago, pensioners and survivors: 482, with $38,472,184
    A year ago, normal contribution: $20,157,200
    A year ago, amortization contribution: $14,496,537
    A year ago, insurance premium: $864,000
    A year ago, liability for pensioners and survivors: $364,446,307
    A year ago, liability for other members: $229,597,068
    A year ago, years of benefits covered: 7.1
    A year ago, vested benefits not in pay: $120,667,247
    A year ago, all vested benefits: $485,113,554
    A year ago, benefits not vested: $69,036,905
    A year ago, accumulated benefits: $554,150,459
    A year ago, share of them funded: 47.2%
