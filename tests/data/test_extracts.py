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
