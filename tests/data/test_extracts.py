"""Lists as payroll systems and reports give them, in which a careless reading would give a wrong figure."""

import pytest
from numpy.testing import assert_allclose

from rules_engine.formula.values import STATUSES

pytestmark = pytest.mark.usefixtures("either_route")


def said(census):
    return " ".join(map(str, census.warnings))


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("status,age,Mo. Benefit\nretired,70,2000\n", ""),
        ("status,age,Benefit ($/month)\nretired,70,2000\n", ""),
        ("status,age,Quarterly Benefit\nretired,70,6000\n", ""),
        ("status,age,Annualized Monthly Benefit\nretired,70,24000\n", ""),
        ("status,age,MTHLY_BEN_AMT\nretired,70,2000\n", "columns: {benefit: C}"),
        ("status,age,benefit\n,years,(monthly)\nretired,70,2000\n", ""),
        ("All amounts are monthly\nstatus,age,benefit\nretired,70,2000\n", ""),
        ("Monthly benefit run\nstatus,age,benefit\nretired,70,24000\n", ""),
        ("status,age,count,total_benefit\nretired,70,10,240\nNote: dollars in thousands\n", ""),
        ("status,age,count,Total Benefits ($ millions)\nretired,70,10,0.24\n", ""),
        ("status,age,Salary/Benefit\nretired,70,24000\n", ""),
        ("status,age,benefit\nretired,70,2000\n", "times: {benefit: 12}"),
        ("status,age,Monthly Benefit\nretired,70,2000\n", "times: {benefit: 12}"),
        ("status,age,Monthly Benefit\nretired,70,24000\n", "times: {benefit: 1}"),
    ],
)
def test_a_pension_of_24000_a_year(census, content, options):
    assert_allclose(census(content, options).columns["benefit"], [24_000])


@pytest.mark.parametrize(
    ("heading", "cell", "options"),
    [
        ("Service (mos)", "30", ""),
        ("service", "30", "times: {service: 1/12}"),
        ("service", "2y 6m", ""),
        ("service", "2 years 6 months", ""),
    ],
)
def test_two_and_a_half_years_of_service(census, heading, cell, options):
    assert_allclose(census(f"status,age,{heading}\nactive,40,{cell}\n", options).columns["service"], [2.5])


def test_hourly_rates_need_the_hours(census, refusal):
    content = "status,age,Hourly Pay\nactive,40,25\n"
    assert "times: {pay: 2080}" in refusal(census, content, "columns: {pay: C}")
    assert census(content, "columns: {pay: C}, times: {pay: 2080}").columns["pay"] == [52_000]


@pytest.mark.parametrize(
    ("rows", "name", "message"),
    [
        ("retired,70,20,,2100", "benefit", "average benefit here is $2,100 a year"),
        ("active,40,20,4500,", "pay", "average pay here is $4,500 a year"),
        ("active,40,20,1200000,", "pay", "groups' totals"),
        ("active,40,20,60000,\nactive,40,1,25.5,", "pay", ":3: warning: Active members paid under $200 a year: 1"),
    ],
)
def test_amounts_of_an_unusual_size_bring_a_warning_until_confirmed(census, rows, name, message):
    content = f"status,age,count,pay,benefit\n{rows}\n"
    assert message in said(census(content))
    assert not census(content, f"times: {{{name}: 1}}").warnings


@pytest.mark.parametrize("written", ["03251980", "3251980", "1980", "03/1980", "1980-03"])
def test_other_birth_dates(census, written):
    read = census(f"status,dob\nactive,{written}\n")
    assert read.columns["age"] == [45]
    assert ("have no day" in said(read)) == ("25" not in written)


def test_a_stand_in_for_a_date_is_no_date(census):
    read = census("status,dob,age\nretired,1/1/1900,70\nretired,0000-00-00,71\n")
    assert read.columns["age"].tolist() == [70, 71]
    assert "`1/1/1900` are taken as no date" in said(read)


def test_a_retirement_date_gives_years_in_pay_only_to_pensioners(census):
    read = census("status,age,Date of Retirement\nretired,70,2015-07-01\nactive,50,2040-07-01\n")
    assert_allclose(read.columns["years_in_pay"], [10, float("nan")])


@pytest.mark.parametrize(
    "content",
    [
        "#,status,age\n1,active,40\n2,active,41\n3,active,50\n4,active,33\n",
        "Participant,status,dob\n10231,retired,1950-03-25\n977,retired,1951-03-25\n",
    ],
)
def test_members_numbers_are_not_head_counts(census, refusal, content):
    assert "`columns: {id: A}`" in refusal(census, content)
    assert set(census(content, "columns: {id: A}").columns["count"]) == {1}


def test_rows_are_left_out_only_when_asked_and_never_silently(census, refusal):
    content = "id,status,age,pay\n1,A,40,50000\n1,T,bad,\n2,T,30,\nTotal,,,90000\n"
    assert "left_out" in refusal(census, content)
    read = census(content, "statuses: {A: active, T: left_out}")
    assert len(read) == 1
    assert ":3:2: warning: Rows left out as asked, with the status `T`: 2." in said(read)


def test_inactive_is_not_offered_as_a_misspelling_of_active(census, refusal):
    assert "Did you mean" not in refusal(census, "status,age\nInactive,40\n")
    assert "Did you mean `active`" in refusal(census, "status,age\nactve,40\n")


@pytest.mark.parametrize("heading", ["TERMINATION_DT", "Date of Death"])
def test_members_who_seem_to_be_gone(census, heading):
    read = census(f"status,age,{heading}\nactive,40,\nactive,41,6/30/2020\nactive,42,12/31/9999\n")
    assert f":3:3: warning: {'Active m' if '_' in heading else 'M'}embers with a past date" in said(read)
    assert "all the same: 1." in said(read)


def test_sections_give_their_rows_a_status_and_a_sex(census):
    header = "Age,Number,Total Benefit\n"
    read = census(
        f"Service Retirees\n{header}Men\n70,10,300000\nWomen\n70,4,80000\nTotal,14,380000\n"
        f"Beneficiaries\n{header}75,5,50000\nTotal,5,50000\n"
    )
    assert [STATUSES[code] for code in read.status] == ["retired", "retired", "survivor"]
    assert read.columns["sex"][:2].tolist() == [0, 1]
    assert read.columns["benefit"].tolist() == [30_000, 20_000, 10_000]


@pytest.mark.parametrize(
    "content",
    [
        "id,age,pay,benefit\n1,40,50000,\nPage 1 of 2\nid,age,pay,benefit\n2,70,,20000\n",
        "| id | age | pay | benefit |\n|---|---|---|---|\n| 1 | 40 | 50000 | |\n| 2 | 70 | | 20000 |\n(2 rows)\n",
        "id,age,pay,benefit\n,-,-,-\n1,40,50000,\n2,70,,20000\n",
        "Member ID   Age  Annual Salary  Benefit\n1           40   50,000\n2           70                  20,000\n",
    ],
)
def test_printed_listings(census, content):
    read = census(content, "status: active")
    assert_allclose([read.columns["pay"], read.columns["benefit"]], [[50_000, float("nan")], [float("nan"), 20_000]])


@pytest.mark.parametrize("words", ["Retirees and Beneficiaries", "Service & disability retirees"])
def test_words_for_two_statuses_are_neither(census, refusal, words):
    assert "not a known status" in refusal(census, f"status,age\n{words},70\n")


def test_a_title_gives_the_status_with_a_warning(census):
    read = census("Table 6\nDISABILITY RETIREMENTS\nAGE\tNUMBER\tTOTAL AMOUNT\n60\t2\t\\$ 50,000\n")
    assert (STATUSES[read.status[0]], read.columns["benefit"][0]) == ("disabled", 25_000)
    assert "`status: disabled`" in said(read)


def test_heirs_of_active_members_are_not_active(census, refusal):
    assert "no status column" in refusal(census, "Beneficiaries of deceased active members\nage,amount\n70,9000\n")


def test_head_counts_that_slipped_a_column_are_not_lost(census, refusal):
    content = "Age,,Men,,Women,\n,,Number,Amount,Number,Amount\n70,2,,50000,1,20000\n"
    assert "`50000` is an amount for nobody" in refusal(census, content, "status: retired")


@pytest.mark.parametrize(
    "content",
    [
        ",,Monthly\nCount,Age,Benefit\n1,70,2000\n",
        ",,Monthly\n,,Average\nCount,Age,Benefit\n3,70,2000\n",
        ",,Total\nCount,Age,Benefit\n3,70,72000\n",
        "Age,Male,Female,Total,Average Benefit\n70,1,2,3,24000\n",
        ",Number,,Total Benefit,\nAge,Male,Female,Male,Female\n70,1,2,24000,48000\n",
        ",Men,,Women,,Both Sexes\nAge,Number,Total Benefit,Number,Total Benefit,Number\n70,1,24000,2,48000,3\n",
        "Member,,Beneficiary,\nAge,Benefit,Sex,DOB\n70,24000,F,1956-03-25\n",
        "Current,,At Retirement,\nAge,Benefit,Age,Benefit\n70,24000,55,18000\n",
        {"Monthly benefits": [["age", "benefit"], [70, 2000]]},
    ],
)
def test_words_above_a_heading_count(census, content):
    members = census(content, "status: retired")
    assert_allclose(members.columns["benefit"], 24_000)
    assert_allclose(members.columns["age"], 70)
    assert members.columns["count"].sum() in (1, 3)


@pytest.mark.parametrize("label", ["Total Actives", "Police Total", "Combined", "Mean"])
def test_a_total_with_a_mean_age_is_not_members(census, label):
    content = f"Group,Count,Age,Total Pay\nA,10,40,500000\nB,30,48,1500000\n{label},40,46,2000000\n"
    assert census(content, "status: active").columns["count"].tolist() == [10, 30]


def test_an_employer_called_total_is_not_a_total(census):
    assert len(census("Employer,Sex,Age,Pay\nCity,M,40,50000\nTotal Foods,F,40,50000\n", "status: active")) == 2


def test_an_empty_band_holds_nobody(census):
    content = "Age,Count,Average Benefit\n60-64,10,30000\n65-69,,\n70-74,10,30000\n71,,\n"
    members = census(content, "status: retired")
    assert members.columns["count"].sum() == 21
    assert "total" not in said(members)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            "Group,Age,Count,Total Pay\nA,40,1,50000\nB,50,2,90000\nSystem,47,3,140000\n",
            ":4: warning: This row is counted",
        ),
        ("Age,Count\n55-59,4\n60-64,6\nUnder 65,10\n65-69,7\n", ":4: warning: This row is counted"),
        ("Age,Pay\n" + "40,50000\n" * 60 + "40,9999999\n40,50000\n", ":62: warning: The pay here, $9,999,999"),
        ("Age,Pay Rate,Pay Frequency\n40,50000,Annual\n40,3000,Biweekly\n", ":3:3: warning: `Pay Frequency` names"),
    ],
)
def test_rows_that_may_not_be_what_they_seem(census, content, message):
    assert message in said(census(content, "status: active"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (",Retirees,Disabled,Alternate Payees\nAge,Number,Number,Number\n70,5,1,2\n", "`Alternate Payees` is neither"),
        ("Men\nAge,Number\n70,5\n71,1\nWomen\n70,2\n71,1\nTotal\n70,7\n71,2\n", "may repeat the members above"),
        ("Retirees by age at retirement\nAge,Number\n55-59,5\n", "This table is by age at retirement"),
        ("Status,Age\nRetiree with beneficiary,70\n", "beneficiary: retired}"),
        ("Status,Age\nRetired - joint and survivor,70\n", "survivor: retired}"),
        ("Status,Age\nBeneficiary - deceased,70\n", "deceased: left_out}"),
        ("Status,Age\nDisability pending,50\n", "is not a known status"),
    ],
)
def test_members_who_would_be_lost_doubled_or_mistaken(census, refusal, content, message):
    assert message in refusal(census, content, "status: retired")
