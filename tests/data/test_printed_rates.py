"""Tables as reports print them, in which a careless reading would give a wrong rate."""

import pytest

import rules_engine

NAN = float("nan")


@pytest.mark.parametrize(
    "content",
    [
        "Deaths per 10,000 members\nAge,Rate\n55,50\n56,60\n",
        "Age,Rate per 100000\n55,500\n56,600\n",
        "Rates per 100 members\nAge,Rate\n55,0.5\n56,0.6\n",
        "Age,Rate\n55,5\n56,6\nRates are per 1000 members\n",
        "Sample rates as of June 30, 2025\nAttained Age Male Female\n55 0.50 % 0.3 %\n56 and over 0.60 % 0.4 %\n",
        "Age,Rate\n55,0.5%*\n56,0.6%\n* at first eligibility\n",
        "Males\nAge,Rate\n55,0.005\n56,0.006\n\nFemales\nAge,Rate\n55,0.003\n56,0.004\n",
        "x,lx,dx,qx\n55,1000,5,0.005\n56,995,6,0.006\n",
        "age,Male,Female,Unisex\n55,0.005,0.003,0.004\n56,0.006,0.004,0.005\n",
    ],
)
def test_half_a_percent_for_a_man_of_55(table, content):
    assert table("", content).rates(55.0, 0.0, NAN, 2025.0) == pytest.approx(0.005)


@pytest.mark.parametrize(
    "content", ["Percent of members retiring\nAge,Rate\n55,0.5\n56,0.6\n", {"S": [["Age", "Rate (%)"], [55, 0.5]]}]
)
def test_small_numbers_under_a_heading_of_percent_could_be_either(table, refusal, content):
    assert "`unit: percent` or `unit: fraction`" in refusal(table, "", content)
    assert table("unit: percent", content).rates(55.0, 0.0, NAN, 2025.0) == 0.005
    assert table("unit: fraction", content).rates(55.0, 0.0, NAN, 2025.0) == 0.5


def test_tables_side_by_side_keep_their_own_labels(table):
    content = "Service,Rate,,Age,Rate\n0,0.15,,25,0.08\n1,0.12,,26,0.06\n"
    assert (table("column: B", content).uses, table("column: E", content).uses) == ({"service"}, {"age"})


def test_a_second_table_below_is_not_joined_to_the_first(table, refusal):
    assert ":5: error: A second table" in refusal(table, "", "Service,Rate\n0,0.15\n1,0.12\n\nAge,Rate\n25,0.03\n")


def test_a_select_table_with_attained_ages_on_the_right(table):
    read = table("", "Issue Age,1,2,Ultimate,Attained Age\n40,0.001,0.002,0.004,42\n41,0.0011,0.0021,0.0041,43\n")
    assert read.rates([40.0, 41.0, 42.0], 0.0, [0.0, 1.0, 2.0], 2025.0).tolist() == [0.001, 0.002, 0.004]


def test_a_scale_with_nothing_in_its_corner(table, put):
    put("scale.csv", ",2011,2012\n65,0.1,0.2\n66,0,0\n")
    read = table("by_age: {65: 50%}, improvement: {file: scale.csv, base_year: 2010}")
    assert read.rates(65.0, 0.0, NAN, 2012.0) == pytest.approx(0.5 * 0.9 * 0.8)


def test_one_sexs_rates_are_not_given_to_both_silently(table, refusal):
    content = "Age,Male\n65,0.1\n66,0.2\n"
    assert "is used for both sexes" in str(table("", content).warnings)
    assert not table("sex: male", content).warnings
    assert "headed as those of men" in refusal(table, "sex: female", content)


@pytest.mark.parametrize(
    ("content", "options"),
    [("Age,A\n55,12.5\n56,12.2\n", {"unit": "factor"}), ("Age,Improvement\n65,0.01\n66,-0.002\n", {})],
)
def test_factors_and_scales_read_back_with_no_options(put, tmp_path, content, options):
    first = rules_engine.import_table(put("in.csv", content), out=tmp_path / "clean.csv", **options)
    second = rules_engine.import_table(tmp_path / "clean.csv")
    assert (second.rates, second.is_scale) == (first.rates, first.is_scale)
