# The report's figures are model-transcribed, and checked against its printed totals.
format: 1
valuation: jrs-2012
title: Judicial Retirement System of New Jersey, July 1, 2012
cite: Annual report of the actuary as of July 1, 2013, Appendix D and the comparisons with 2012
plan: jrs@chapter-78
date: 2012-07-01

assumptions:
  based_on: jrs-2013-assumptions

assets:
  market: 243679037
  actuarial: 290191842
  receivable: 11643372

accounting:
  net_pension_obligation: 192267597
  funding_progress:
    2007: {actuarial_assets: 379364939, accrued_liability: 524970330, payroll: 63144685}
    2008: {actuarial_assets: 380964713, accrued_liability: 553284647, payroll: 67159516}
    2009: {actuarial_assets: 354399646, accrued_liability: 594043375, payroll: 70133372}
    2010: {actuarial_assets: 329030387, accrued_liability: 554540403, payroll: 71746413}
    2011: {actuarial_assets: 305245844, accrued_liability: 585700787, payroll: 67437125}
  employer_contributions:
    2009: {required: 29809782, paid: 1696843}
    2010: {required: 32540704, paid: 1032857}
    2011: {required: 38450553, paid: 651718}
    2012: {required: 42475660, paid: 5969713}
    2013: {required: 45415467, paid: 12544372}

published:
  title: Original
  accrued_liability:
    - {title: Retirees and beneficiaries, amount: 417423315, status: [retired, disabled, survivor]}
    - {title: Active and deferred vested members, amount: 187757319, status: [active, deferred]}
  normal_cost:
    - {title: Gross normal cost, amount: 17469535}
  member_contributions: 1745438
  insurance_premium: 872000
  payroll: 67497660
  accumulated_benefit_obligation: {vested_in_pay: 417423315, vested_other: 102987430, non_vested: 63927840}
  figures:
    assets:
      market: 243679037
      actuarial: 290191842
    contribution:
      gross_normal_cost: 17469535
      member_contributions: 1745438
      employer_normal_cost: 15724097
      amortization_years: 30
      normal: 16966301
      amortization: 27716084
      total: 44682385
      minimum_share: 3/7
      minimum_normal: 7271272
      minimum_amortization: 11878322
      minimum: 19149594
      insurance_premium: 872000
      share_of_pay:
        normal: 25.14%
        amortization: 41.06%
        total: 66.20%
        minimum_normal: 10.77%
        minimum_amortization: 17.60%
        minimum: 28.37%
        insurance_premium: 1.29%
    balance_sheet:
      unfunded_liability: 314988792
      liability_in_pay: 417423315
      liability_not_in_pay: 187757319
      accrued_liability: 605180634
    funded_ratios:
      actuarial: 48.0%
      market: 40.3%
      target: 76.428%
    accounting:
      fiscal_year: 2014
      annual_required_contribution: 50189738
      net_pension_obligation: 220707121
      required:
        actuarial_assets: 278548470
        unfunded_liability: 326632164
        amortization: 26636323
        normal_cost: 15724097
        at_valuation_date: 42360420
        interest: 6957318
      obligation:
        interest: 15189140
        adjustment: -16917760
        annual_pension_cost: 48461118
        expected_contribution: 20021594
        increase: 28439524
      funding_progress:
        2007: {unfunded_liability: 145605391, funded_ratio: 72.3%, unfunded_share_of_pay: 230.6%}
        2008: {unfunded_liability: 172319934, funded_ratio: 68.9%, unfunded_share_of_pay: 256.6%}
        2009: {unfunded_liability: 239643729, funded_ratio: 59.7%, unfunded_share_of_pay: 341.7%}
        2010: {unfunded_liability: 225510016, funded_ratio: 59.3%, unfunded_share_of_pay: 314.3%}
        2011: {unfunded_liability: 280454943, funded_ratio: 52.1%, unfunded_share_of_pay: 415.9%}
        2012:
          actuarial_assets: 278548470
          accrued_liability: 605180634
          payroll: 67497660
          unfunded_liability: 326632164
          funded_ratio: 46.0%
          unfunded_share_of_pay: 483.9%
      employer_contributions:
        2009: {share_paid: 5.7%}
        2010: {share_paid: 3.2%}
        2011: {share_paid: 1.7%}
        2012: {share_paid: 14.1%}
        2013: {share_paid: 27.6%}
        2014: {required: 50189738, paid: 20021594, share_paid: 39.9%}
    accumulated_benefit_obligation:
      vested_in_pay: 417423315
      vested_other: 102987430
      vested: 520410745
      non_vested: 63927840
      total: 584338585
      funded_ratio: 41.7%
  columns:
    - title: Revised
      with: [offset-2012]
      member_contributions: 3258151
      figures:
        assets:
          market: 243679037
          actuarial: 290191842
        contribution:
          gross_normal_cost: 17469535
          member_contributions: 3258151
          employer_normal_cost: 14211384
          amortization_years: 30
          normal: 15334083
          amortization: 27716084
          total: 43050167
          minimum_share: 3/7
          minimum_normal: 6571750
          minimum_amortization: 11878322
          minimum: 18450072
          insurance_premium: 872000
          share_of_pay:
            normal: 22.72%
            amortization: 41.06%
            total: 63.78%
            minimum_normal: 9.74%
            minimum_amortization: 17.60%
            minimum: 27.34%
            insurance_premium: 1.29%
        balance_sheet:
          unfunded_liability: 314988792
          liability_in_pay: 417423315
          liability_not_in_pay: 187757319
          accrued_liability: 605180634
        funded_ratios:
          actuarial: 48.0%
          market: 40.3%
          target: 76.428%
        accounting:
          fiscal_year: 2014
          annual_required_contribution: 48428575
          net_pension_obligation: 219645480
          required:
            actuarial_assets: 278548470
            unfunded_liability: 326632164
            amortization: 26636323
            normal_cost: 14211384
            at_valuation_date: 40847707
            interest: 6708868
          obligation:
            interest: 15189140
            adjustment: -16917760
            annual_pension_cost: 46699955
            expected_contribution: 19322072
            increase: 27377883
          funding_progress:
            2007: {unfunded_liability: 145605391, funded_ratio: 72.3%, unfunded_share_of_pay: 230.6%}
            2008: {unfunded_liability: 172319934, funded_ratio: 68.9%, unfunded_share_of_pay: 256.6%}
            2009: {unfunded_liability: 239643729, funded_ratio: 59.7%, unfunded_share_of_pay: 341.7%}
            2010: {unfunded_liability: 225510016, funded_ratio: 59.3%, unfunded_share_of_pay: 314.3%}
            2011: {unfunded_liability: 280454943, funded_ratio: 52.1%, unfunded_share_of_pay: 415.9%}
            2012:
              actuarial_assets: 278548470
              accrued_liability: 605180634
              payroll: 67497660
              unfunded_liability: 326632164
              funded_ratio: 46.0%
              unfunded_share_of_pay: 483.9%
          employer_contributions:
            2009: {share_paid: 5.7%}
            2010: {share_paid: 3.2%}
            2011: {share_paid: 1.7%}
            2012: {share_paid: 14.1%}
            2013: {share_paid: 27.6%}
            2014: {required: 48428575, paid: 19322072, share_paid: 39.9%}
        accumulated_benefit_obligation:
          vested_in_pay: 417423315
          vested_other: 102987430
          vested: 520410745
          non_vested: 63927840
          total: 584338585
          funded_ratio: 41.7%
      slips:
        - figures: [contribution.share_of_pay.minimum]
          note: The report adds its two rounded parts, 9.74% and 17.60%. The amount itself is 27.33% of pay.
  membership:
    - {title: Active men, status: [active], sex: male, count: 287, amount: 47551946}
    - {title: Active women, status: [active], sex: female, count: 120, amount: 19945714}
    - {title: Deferred vested members, status: [deferred], count: 3, amount: 93690}
    - {title: Service retirees, status: [retired], count: 379, amount: 38198861}
    - {title: Disability retirees, status: [disabled], count: 9, amount: 1046777}
    - {title: Beneficiaries, status: [survivor], count: 147, amount: 6921975}
  other:
    All active members: 407, with $67,497,660
    Years of benefits that the market value covers: 5.4
    Pensioners and survivors: 535, with $46,167,613
    Recommended for fiscal 2009, with the premium: $26,811,196
    Recommended for fiscal 2010, with the premium: $29,962,945
    Recommended for fiscal 2011, with the premium: $35,517,737
    Recommended for fiscal 2012, with the premium: $39,311,572
    Recommended for fiscal 2013, with the premium: $41,652,804
    Recommended for fiscal 2014, with the premium, as first printed: $45,554,385
    Recommended for fiscal 2014, with the premium, as revised: $43,922,167
