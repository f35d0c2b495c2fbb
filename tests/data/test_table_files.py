import numpy as np
import pytest
from numpy.testing import assert_allclose

NAN = np.nan


def xtbml(kind, *tables, name="A table"):
    def block(axes, values):
        defined = "".join(f'<AxisDef id="{axis}"><AxisName>{axis}</AxisName></AxisDef>' for axis in axes)
        described = f"<TableDescription>By {' '.join(axes)}</TableDescription>"
        return f"<Table><MetaData>{described}{defined}</MetaData>\n<Values>{values}</Values></Table>\n"

    head = (
        f"<ContentClassification><ContentType>{kind}</ContentType><TableName>{name}</TableName></ContentClassification>"
    )
    return (
        f'\ufeff<?xml version="1.0" encoding="utf-8"?>\n<XTbML>{head}\n'
        f"{''.join(block(*table) for table in tables)}</XTbML>"
    )


ULTIMATE = (["Age"], '<Axis><Y t="65">1.25E-2</Y><Y t="66">0.5</Y><Y t="67">1</Y></Axis>')
EXPORT = "Table Name:,Basic – Female\nContent Type:,Mortality\n\nTable # ,1\nScaling Factor:,0\n"
AXES = '"Row, Column (if applicable)->AxisName:",Age'
BY_AGE = {
    "XTbML": ("", xtbml("Annuitant Mortality", ULTIMATE)),
    "export": ("", f"{EXPORT}{AXES}\n\nRow\\Column,1\n65,0.0125\n66,0.5\n67,1\n".encode("cp1252")),
    "export as a workbook of text": ("", {"S": [["Row\\Column", "1"], ["65", "0.0125"], ["66", "0.5"], ["67", "1"]]}),
    "export with workings": ("", "Row\\Column,1,Doubled\n65,0.0125,0.025\n66,0.5,1\n67,1,2\n"),
    "percent signs": ("", "Deaths\n\nAttained Age,qx\n65,1.25%\n66,50%\n67,100%\nSource: a report\n"),
    "percent heading": ("", "Age;Rate (%)\n65;1,25\n66;50\n67;100\n"),
    "per thousand": ("", "Age\tDeaths per 1,000\n65\t12.5\n66\t500\n67\t1000\n"),
    "signs in cells of their own": ("", "Age,Rate,\n65,1.25,%\n66,50,%\n67,100,%\n"),
    "percent footnote": ("", "Age,Rate*\n65,1.25\n66,50\n67,100\n* Expressed as a percentage\n"),
    "per thousand footnote": ("", "Age,Rate\n65,12.5\n66,500\n67,1000\nNote: deaths per 1,000 members\n"),
    "stated unit": ("unit: percent", "age,rate\n65,1.25\n66,50\n67,100\n"),
    "spaces": ("", "age  rate\n65   0.0125\n66   0.5\n67   1\n"),
    "running across": ("", "Age,65,66,67\nRate,0.0125,0.5,1\n"),
    "no heading": ("", "65,0.0125\n66,0.5\n67,1\n"),
    "printed in two halves": ("", "Age,Rate,Age,Rate\n65,0.0125,67,1\n66,0.5,,\n"),
    "one of several columns": (
        "column: healthy",
        "age,Healthy,Disabled\n64,NA,0.1\n65,0.0125,0.1\n66,0.5,0.1\n67,1,0.1\n",
    ),
}


@pytest.mark.parametrize("form", BY_AGE)
def test_tables_by_age(table, form):
    assert_allclose(table(*BY_AGE[form]).rates(np.arange(64.0, 69), 0.0, 0.0, 0.0), [NAN, 0.0125, 0.5, 1, NAN])


SELECT = (["Age", "Duration"], '<Axis t="65"><Axis><Y t="1">0.1</Y><Y t="2">0.2</Y><Y t="3"></Y></Axis></Axis>')


@pytest.mark.parametrize(
    "content",
    [
        xtbml("Insured Lives Mortality", SELECT, ULTIMATE),
        (
            f"{EXPORT}{AXES},Duration\nRow\\Column,1,2\n65,0.1,0.2\n"
            f"\nTable # ,2\n{AXES},\nRow\\Column,1,\n66,0.5,\n67,1,\n"
        ),
        "Issue age,Duration,,\n,1,2,Ultimate\n64,,,0.5\n65,0.1,0.2,1\n",
        "age,service,rate\n65,0,0.1\n66,1,0.2\n66,ultimate,0.5\n67,ultimate,1\n",
    ],
)
def test_select_and_ultimate(table, content):
    ages, service = np.array([[65, 66, 67, 66, 66], [0.5, 1, 2, 30, NAN]])
    assert_allclose(table("", content).rates(ages, 0.0, service, 0.0), [0.1, 0.2, 1, 0.5, 0.5])


def test_tables_by_service(table):
    by_service = table("", "Year of Service,Term Rate\nyos,qxt\n0,0.09\n1 to 4,0.05\n")
    assert_allclose(by_service.rates(0.0, 0.0, np.array([0, 4.9, 5]), 0.0), [0.09, 0.05, NAN])
    both = table(
        "column: Vested", ",0-4 yos,,5+ yos,\nAge,Vested,Refund,Vested,Refund\nunder 40,0.1,0,0.2,0\n40+,0.3,0,0.4,0\n"
    )
    assert_allclose(both.rates(np.array([[39], [40]]), 0.0, np.array([4, 5]), 0.0), [[0.1, 0.2], [0.3, 0.4]])


def test_merged_headings_give_each_sex_its_column(table, refusal):
    rows = [
        ["Title"],
        [None, None, "Females", None, None, "Males"],
        [None, "Age", "Employee", "Retiree", None, "Employee", "Retiree"],
    ]
    book = {
        "General": [*rows, [None, 65, 0.1, 0.2, None, 0.3, 0.4]],
        "Safety": [*rows, [None, 65, 0.5, 0.5, None, 0.5, 0.5]],
    }
    sexes = np.array([0.0, 1.0])
    assert "like `sheet: General`" in refusal(table, "", book)
    assert "G `Males / Retiree`" in refusal(table, "sheet: general", book)
    assert_allclose(table("sheet: General, column: Retiree", book).rates(65.0, sexes, 0.0, 0.0), [0.4, 0.2])
    assert table("sheet: General, column: male employee", book).rates(65.0, sexes, 0.0, 0.0) == 0.3
    assert table("sheet: General, column: C", book).rates(65.0, sexes, 0.0, 0.0) == 0.1


def test_scales(table, put, refusal):
    put("scale.xlsx", {
        "Scratch": [["check"], [1951, 0.3, 0.9]],
        "Males": [["Age", 2011, "2012+"], ["≤ 65", 0.01, 0.02]],
        "Females": [["Age", 2011, "2012+"], ["≤ 65", -0.01, 0.0]],
    })  # fmt: skip
    values = '<Axis t="65"><Axis><Y t="2011">0.01</Y><Y t="2012">0.02</Y></Axis></Axis>'
    put("scale.xml", xtbml("Projection Scale", (["Age", "Year"], values)))
    put("deaths.xml", xtbml("Annuitant Mortality", ULTIMATE))

    def improved(file):
        rates = table(f"by_age: {{0: 50%}}, improvement: {{file: {file}, base_year: 2010}}")
        return rates.rates(60.0, np.array([0.0, 1.0]), 0.0, 2013.0)

    assert_allclose(improved("scale.xlsx"), [0.5 * 0.99 * 0.98**2, 0.505])
    assert_allclose(improved("scale.xml"), 0.5 * 0.99 * 0.98**2)
    assert "not an improvement scale" in refusal(improved, "deaths.xml")


def test_a_missing_age_and_a_repeated_one_are_told(table):
    flawed = "age,rate\n105,0.39\n107,0.4\n108,0.4\n108,0.4\n"
    assert [(one.place.line, one.message) for one in table("", flawed).warnings] == [
        (3, "There is no rate for age 106."),
        (5, "Age 108 appears twice, here and on line 4, with the same rate."),
    ]
    assert_allclose(table("between: linear", flawed).rates(106.0, 0.0, 0.0, 0.0), 0.395)


def test_swapped_sexes_are_told(table, put):
    put("f.xml", xtbml("Mortality", ULTIMATE, name="GAM - Female"))
    assert [one.message for one in table("male: {file: f.xml}, female: {file: f.xml}").warnings] == [
        "`GAM - Female` is used for men."
    ]


def test_one_of_several_tables_in_a_file(table, refusal):
    content = xtbml("Mortality", ULTIMATE, (["Age"], '<Axis><Y t="65">0.75</Y></Axis>'))
    assert "holds several tables" in refusal(table, "", content)
    assert table("column: 2", content).rates(65.0, 0.0, 0.0, 0.0) == 0.75


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("age,rate\n65,1.2\n", ":2:2: error: The rate 1.2 is above 1"),
        ("age,rate\n65,-0.1\n", "below 0"),
        ("age,rate\n65,0.1\n65,0.2\n", "Age 65 appears twice, here and on line 2."),
        ("age,rate\n65,0.1\n66,O.2\n", "`O.2` is not a number"),
        ("age,rate\n65,0.1\n6x,0.2\n", "`6x` is not a valid age"),
        ("age,rate\n65,0.1\n66,0,2\n", "more cells"),
        ("age,rate\n65,5%\n66,0.5\n", "a percentage or a fraction"),
        ("age,rate\n64.5,0.1\n65,0.2\n", "`64.5` is not a valid age"),
        ("age,rate\n650,0.1\n", "outside 0 to 150"),
        (",Tier\nAge,1,2\n55,0.1,0.2\n", "several columns of rates"),
        ("hello,world\n", "No table of rates"),
        ("<XTbML>\n<Table>\n", "The XML is broken"),
        ("<html></html>", "not an XTbML table"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><XTbML>&b;</XTbML>', "never expanded"),
    ],
)
def test_faults_are_named(table, refusal, content, message):
    assert message in refusal(table, "", content)


def test_a_sheet_names_a_sex_and_a_class_does_not(table):
    content = {"RetireMale": [["Age", "Class E and F"], [65, 0.2]]}
    assert [one.message for one in table("", content).warnings] == ["The column for men is used for both sexes."]
    assert table("sex: male", content).rates(65.0, 0.0, 0.0, 0.0) == 0.2
