"""Tables of tests as papers and databases hold them: summaries, whole specimens' loads, words and footnotes."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pushout import InputError, annex_d, predict_table
from pytest import approx

DATA = Path(__file__).with_name("data")
EN = "en1994-2004"
SHANK = 102.0703  # kN by EN 1994-1-1: 0.8 × 450 MPa on a 19 mm shank
INPUTS, STUD = "d (mm),hsc (mm),fu (MPa),fc (MPa)", "19,100,450,45"
SERIES = f"Specimen,{INPUTS},Pu (kN)\nA-1,{STUD},98\nA-2,{STUD},121\nA-3,{STUD},111\n"


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        return predict_table(tmp_path / "t.csv", **{"methods": [EN], **options})

    return read


def loads(table):
    return [specimen.measured_kN for specimen in table.specimens]


def resistances(table):
    return [specimen.predictions[0].resistance_kN for specimen in table.specimens]


def said(result):
    return " ".join(result.notes)


def test_means_of_series_are_no_further_tests():
    found = annex_d(DATA / "series_means.csv", EN)
    assert (found.count, found.design_factor) == (6, approx(0.592, abs=5e-4))
    assert "A (mean) (line 5), B (mean) (line 9)" in said(found)


@pytest.mark.parametrize(
    "row",
    [
        *(
            f"{name},{STUD},110"
            for name in ("Average", "A avg.", "Mean of A", "A_mean", "Mittelwert", "A", "")
        ),
        *(f"{name},{STUD},11.5" for name in ("SD", "S.D.", "Std. dev.", "A (SD)", "Standard deviation")),
        f"CoV (%),{STUD},10.5%",
        f"C.o.V.,{STUD},0.105",
        f"A min,{STUD},98",
        f"Series 1 max,{STUD},121",
        f"Median,{STUD},111",
        *(f"{name},{STUD},110" for name in ("Series A (av.)", "x̄", "A-1 to A-3", "A-1~3")),
        f"A total,{STUD},330",
        f"PRk,{STUD},88.2",
        "Mean,,,,,110",
        "CV,,,,,0.10",
        ",,,,Average,110",
        "Series B: lightweight concrete,,,,,",
    ],
)
def test_a_row_that_is_no_single_test_is_left_out(read, row):
    table = read(f"{SERIES}{row}\nB-1,{STUD},104\n")
    assert loads(table) == [98, 121, 111, 104]
    assert re.search("no single test: .*line 5", said(table))


def test_the_label_may_stand_in_another_column(read):
    rows = [f"A,{number},{STUD},{load}" for number, load in ((1, 98), (2, 121), (3, 111), ("mean", 110))]
    assert loads(read("\n".join([f"Series,No,{INPUTS},Pu (kN)", *rows]))) == [98, 121, 111]


@pytest.mark.parametrize("name", ["SD-1", "SD", "CV2", "S-max", "MAX-3", "A-4", "AV1", "B"])
def test_a_test_may_be_named_like_a_statistic(read, name):
    assert loads(read(f"{SERIES}{name},{STUD},110\n")) == [98, 121, 111, 110]


def test_a_remark_may_say_that_a_row_is_a_mean(read):
    rows = f"name,{INPUTS},Pu (kN),remark\nA1,{STUD},100,\nA2,{STUD},120,\n"
    assert loads(read(f"{rows}SA,{STUD},110,mean of A1 and A2\n")) == [100, 120]
    assert loads(read(f"{rows}B1,{STUD},120,max slip reached\n")) == [100, 120, 120]
    assert "Means scatter less" in said(read(f"{rows}B,{STUD},104,mean of 3 tests\n"))


def test_an_american_unit_weight_is_a_density(read):
    rows = f"{STUD},90\n"
    light = resistances(read(f"{INPUTS},wc (pcf)\n{rows}"))
    assert light == resistances(read(f"{INPUTS},density (pcf)\n{rows}")) != approx([SHANK])


def test_a_bad_test_is_not_taken_for_a_statistic(read):
    with pytest.raises(InputError, match="line 5"):
        read(f"{SERIES}SD-1,19,100,450,,110\n")


def test_a_word_that_describes_the_tests_drops_none(read):
    rows = "".join(f"{STUD},mean,{load}\n" for load in (100, 120, 110))
    assert loads(read(f"{INPUTS},basis of fc,Pu (kN)\n{rows}")) == [100, 120, 110]


def test_a_table_of_means_is_kept_with_a_warning(read):
    named = read(f"name,{INPUTS},Pu (kN)\nA (mean),{STUD},110\nB (mean),{STUD},104\n")
    counted = read(f"No. of tests,{INPUTS},Pu (kN)\n3,{STUD},110\n1,{STUD},104\n")
    for table in (named, counted):
        assert loads(table) == [110, 104]
        assert "Means scatter less than single tests" in said(table)


def test_without_loads_any_name_is_a_specimen(read):
    assert len(read(f"name,{INPUTS}\nmin,{STUD}\nmean,{STUD}\nmax,{STUD}\n").specimens) == 3


def test_simulations_and_repeats_are_pointed_out(read):
    notes = said(read(f"{SERIES}A-FEM,{STUD},105\nA-2,{STUD},121\n"))
    assert re.search("like simulations.*: A-FEM.*more than once.*: A-2", notes)


def test_a_load_that_may_be_the_specimens_stops_and_both_cures_work():
    path = DATA / "whole_specimen_load.csv"
    with pytest.raises(InputError, match=r"'No. of studs' counts the studs.*=total.*=measured"):
        annex_d(path, EN)
    assert annex_d(path, EN, columns={"Failure load (kN)": "total"}).b == approx(0.943, abs=5e-4)
    as_written = annex_d(path, EN, columns={"Failure load (kN)": "measured"})
    assert as_written.b == approx(1.886, abs=5e-4)
    assert "check that they are per stud: R1, R2" in said(as_written)


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Number of studs,Pu (kN)", "8,960"),
        ("Number of studs,Pu (kN)", "8,120"),
        ("studs,Total load (kN)", "2,240"),
        ("n_studs,Failure load per specimen (kN)", "4,480"),
        ("No. of connectors,Pu (kN/stud)", "2,120"),
        ("Pmax (kN),Load per stud (kN)", "240,120"),
        ("Pu (kN),Pu per stud (kN)", "240,120"),
        ("Total load (kN),Pu (kN)", "960,120"),
        ("Pu (kN),Pu* (kN),Pull-out load per stud (kN),Size", "120,113,85,large"),
        ("Studs per slab,Studs per specimen,Pu total (kN)", "2,4,480"),
        ("Pu (kN),Mean load per stud (kN),Predicted load per stud (kN)", "120,110,102"),
    ],
)
def test_the_load_of_one_stud(read, headings, cells):
    assert loads(read(f"{INPUTS},{headings}\n{STUD},{cells}\n")) == approx([120])


@pytest.mark.parametrize(
    ("headings", "cells", "words"),
    [
        ("Total load (kN)", "240", "no column counts its studs"),
        ("Studs per slab,Total load (kN)", "2,480", "studs of one slab"),
        ("Studs per slab,Pu (kN)", "2,480", "'Studs per slab' counts"),
        ("studs,Pu (kN)", "4,960", "7.5 times"),
        ("studs,Total load (kN)", ",240", "line 2: 'studs' must hold"),
        ("Predicted resistance Pu (kN)", "102", "may be the measured"),
    ],
)
def test_a_load_in_doubt_is_refused(read, headings, cells, words):
    with pytest.raises(InputError, match=words):
        read(f"{INPUTS},{headings}\n{STUD},{cells}\n")


def test_b0_never_changes_the_shape_that_two_widths_give(read):
    with pytest.raises(InputError, match=r"line 3: b0 = 125 mm does not suit.*b0 = 112"):
        predict_table(DATA / "widths.csv")
    lines = (DATA / "widths.csv").read_text().splitlines()
    dovetail, rounded, trapezoid, also = resistances(
        read("\n".join(lines[:2] + lines[3:]), methods=["en1994-2g"])
    )
    assert dovetail == rounded == approx(83.7, abs=0.05)
    assert trapezoid == also


@pytest.mark.parametrize(
    ("both", "one"), [("101,62,", "101,,81.5"), ("101,62,", ",62,81.5"), ("114,138,", ",138,114")]
)
def test_b0_and_one_width_give_the_other(read, both, one):
    text = f"{INPUTS},hp,nr,btop,bbot,b0\n{STUD},56,1,{both}\n{STUD},56,1,{one}\n"
    first, second = resistances(read(text, methods=["degtyarev-hicks-2023"]))
    assert first == second


def test_inches_with_a_full_stop_and_a_fraction():
    assert resistances(predict_table(DATA / "inch_period.csv", methods=["aisc360-2022"])) == approx(
        [95.8], abs=0.05
    )


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        *(("d (in.),hsc (in.)", cells) for cells in ("3/4,2 1/2", "¾,2½", "3⁄4,2-1/2", "0.75 in.,2 ½")),
        ("Stud size (in.)", "3/4 x 2 1/2"),
        ("Stud size d × hsc (in.)", "0.75 × 2.5"),
        ("Stud size", "¾ × 2½ in"),
        ("d x hsc (mm)", "Ø19.05x63.5"),
    ],
)
def test_sizes_in_inches(read, headings, cells):
    table = read(f"{headings},fu (MPa),fc (MPa),Ec (MPa)\n{cells},450,25,25600\n")
    assert resistances(table) == approx([0.29 * 0.2 * (2.5 / 0.75 + 1) * 19.05**2 * 0.8])


@pytest.mark.parametrize("name", ["worded_headings", "size_in_one_cell", "nan_optional"])
def test_ordinary_forms(name):
    table = predict_table(DATA / f"{name}.csv", methods=[EN])
    assert (resistances(table)[0], loads(table)[0]) == approx((SHANK, 108))


def test_a_deck_in_words_below_a_title(read):
    headings = (
        'Test ID,"Shank diameter, d (mm)",As-welded height (hsc) [mm],Ultimate strength of stud fu (MPa),'
        "Concrete compressive strength f'c (MPa),Deck height hp (mm),Average concrete rib width b0 (mm),"
        "Number of studs per rib nr,Sheet thickness t (mm),Slab depth h (mm),Test load Pu (kN)"
    )
    table = read(f"Table 2. Push tests\n{headings}\nA,{STUD},50,135,1,0.9,150,90\n")
    assert (resistances(table), loads(table)) == (approx([0.85 * SHANK]), [90])
    assert "not read: 'Slab depth h (mm)'" in said(table)


@pytest.mark.parametrize(
    ("symbol", "heading"),
    [
        ("d (mm)", "Head diameter d (mm)"),
        ("hsc (mm)", "Slab thickness h (mm)"),
        ("fu (MPa)", "Sheet strength fu (MPa)"),
        ("fc (MPa)", "Cube strength fc (MPa)"),
        ("fc (MPa)", "Characteristic strength fc (MPa)"),
    ],
)
def test_a_symbol_of_something_else_is_not_taken(read, symbol, heading):
    with pytest.raises(InputError, match="has no column for"):
        read(f"{INPUTS.replace(symbol, heading)}\n{STUD}\n")


@pytest.mark.parametrize("cell", ["100×19", "19", "19×100×2"])
def test_a_size_that_is_none(read, cell):
    with pytest.raises(InputError, match="line 3: the stud's size"):
        read(f"d×h (mm),fu (MPa),fc (MPa)\n19×100,450,45\n{cell},450,45\n")


@pytest.mark.parametrize("blank", ["NaN", "#N/A", "null", "n.r.", "--"])
def test_words_for_no_value(read, blank):
    table = read(f"{INPUTS},Ec (MPa),Pu (kN)\n{STUD},{blank},{blank}\n")
    assert (resistances(table), loads(table)) == (approx([SHANK]), [None])


def test_nan_excludes_no_test(read):
    assert read(f"{INPUTS},Pu (kN),exclude\n{STUD},110,NaN\n").specimens[0].exclude == ""


@pytest.mark.parametrize("mark", ["*", "**", " †", "ᵃ", "¹", " (a)", "b)", " [3]"])
def test_footnote_marks(read, mark):
    table = read(f"d (mm),hsc (mm),fu* (MPa),fc (MPa)†,Pu (kN)\n19,100,450{mark},45,110.5{mark}\n")
    assert (resistances(table), loads(table)) == (approx([SHANK]), [110.5])
    assert re.search("footnote.*line 2", said(table))


@pytest.mark.parametrize("cell", [">110", "110 ± 5", "110 (24.7)", "#DIV/0!"])
def test_a_load_that_is_no_plain_number_is_refused(read, cell):
    with pytest.raises(InputError, match="line 2: the measured resistance"):
        read(f"{INPUTS},Pu (kN)\n{STUD},{cell}\n")


@pytest.mark.parametrize("name", ["series_means", "no_nr", "nan_optional", "inch_period"])
@pytest.mark.parametrize("index", [None, 0])
def test_a_dataframe_is_read_as_its_file(name, index):
    path = DATA / f"{name}.csv"
    assert predict_table(pd.read_csv(path, index_col=index)).specimens == predict_table(path).specimens


def test_a_dataframes_own_types():
    columns = {
        ("d", "mm"): [19, 19],
        ("hsc", "m"): np.float32([0.1, 0.125]),
        ("fu", "MPa"): pd.array([450, 450], "Int64"),
        ("Concrete", "fc"): 45.125,
        ("Pu", "kN"): pd.array([110.125, None], "Float64"),
        ("exclude", ""): [False, True],
    }
    table = predict_table(pd.DataFrame(columns, index=["A", "B"]), methods=[EN])
    assert [(each.name, each.measured_kN, bool(each.exclude)) for each in table.specimens] == [
        ("A", 110.125, False),
        ("B", None, True),
    ]
    assert resistances(table) == approx([SHANK] * 2)


@pytest.mark.parametrize(("source", "words"), [(pd.DataFrame(), "no rows"), ([1, 2], "not a list")])
def test_what_is_no_table(source, words):
    with pytest.raises(InputError, match=words):
        annex_d(source, EN)


def test_a_studys_summary_is_not_called_tests():
    frame = pd.read_csv(DATA / "no_nr.csv").assign(status="completed", model_version="2")
    assert annex_d(frame, EN).simulated


def test_a_column_with_two_meanings_is_refused():
    flags = ["--column", "Pu=measured", "--column", "Pu=ignore"]
    command = [sys.executable, "-m", "pushout", "predict", DATA / "no_nr.csv", *flags]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode and "as measured and as ignore" in done.stderr


@pytest.mark.parametrize(
    "text",
    [
        f"Specimen,{INPUTS},Pu (kN)\nA,{STUD},110\nA-1,{STUD},98\nA-2,{STUD},121\nA-3,{STUD},111\n",
        f"{SERIES}A-m,{STUD},110\n",
        f"{SERIES}Grand total,57,300,1350,135,330\n",
        f"{SERIES}Totals,,,,,330\n",
    ],
)
def test_a_mean_above_its_series_or_marked_m_and_a_sum_are_left_out(read, text):
    table = read(text)
    assert loads(table) == [98, 121, 111]
    assert "no single test" in said(table)


def test_s1_is_no_mean_of_s10_and_s11(read):
    text = f"Specimen,{INPUTS},Pu (kN)\nS1,{STUD},110\nS10,{STUD},100\nS11,{STUD},120\n"
    assert loads(read(text)) == [110, 100, 120]


def test_a_mean_that_pandas_appends_to_numbered_rows_is_left_out():
    tests = pd.DataFrame({"d": 19, "hsc": 100, "fu": 450, "fc": 45, "Pu (kN)": [98, 121, 111]})
    tests.loc["mean"] = tests.mean()
    assert annex_d(tests, EN).count == 3


@pytest.mark.parametrize(
    "headings",
    [
        f"Specimen,{INPUTS},Load (kN),\n,,,,,total,per stud",
        f",Stud,,,Concrete,Load (kN),\nSpecimen,{INPUTS},total,per stud",
        f"Specimen,Stud,,,Concrete,Load (kN),\n,{INPUTS},total,per stud",
        f"Specimen,{INPUTS},Load (kN),Load (kN)\nSpecimen,{INPUTS},total,per stud",
        f",Stud,,,Concrete,Total load,Load per stud\nSpecimen,{INPUTS},P (kN),Pu (kN)",
        ",Stud (mm),,,Concrete,Resistance (kN),\nSpecimen,d,hsc,fu,fc,FE,Test",
    ],
)
def test_a_load_under_a_row_of_groups(read, headings):
    table = read(f"{headings}\nA,{STUD},880,110\n{headings}\nB,{STUD},960,120\n")
    assert [each.name for each in table.specimens] == ["A", "B"]
    assert (loads(table), resistances(table)) == ([110, 120], approx([SHANK] * 2))
    assert "stands under" not in said(table)


def test_a_group_says_that_the_load_is_the_total(read):
    table = read(f"Stud,,,Concrete,Layout,Total load\n{INPUTS},studs,Pu (kN)\n{STUD},2,150\n")
    assert loads(table) == [75]


@pytest.mark.parametrize(
    ("groups", "words"),
    [
        (
            "Stud,,,Cube strength,Test",
            "'fc (MPa)' was read as concrete.fc, but it stands under 'Cube strength'",
        ),
        ("Stud,Slab,Stud,Concrete,Test", "'hsc (mm)' was read as stud.height, but it stands under 'Slab'"),
        ("Stud,,,Concrete,FE model", "'Pu (kN)' was read as measured, but it stands under 'FE model'"),
    ],
)
def test_a_group_that_contradicts_its_column_is_named(read, groups, words):
    assert words in said(read(f"{groups}\n{INPUTS},Pu (kN)\n{STUD},110\n"))


def test_a_title_is_no_group(read):
    assert "stands under" not in said(read(f"Table 2: solid slabs,,,,,\n{SERIES}"))


def test_the_groups_of_a_dataframe_count_too():
    columns = [("Stud", "d"), ("Stud", "hsc"), ("Stud", "fu"), ("Cube", "fc"), ("Load (kN)", "per stud")]
    table = predict_table(pd.DataFrame([[19, 100, 450, 45, 110]], columns=pd.MultiIndex.from_tuples(columns)))
    assert (loads(table), table.specimens[0].line) == ([110], 2)
    assert "stands under 'Cube'" in said(table)


def test_a_deck_of_unreported_height_is_no_solid_slab(read):
    with pytest.raises(InputError, match=r"line 3: deck.height is 'n\.r\.'"):
        read(f"{INPUTS},hp (mm),b0 (mm)\n{STUD},60,150\n{STUD},n.r.,n.r.\n")


def test_a_running_number_is_not_taken_for_the_studs_in_a_rib(read):
    text = f"Nr.,{INPUTS},hp (mm),b0 (mm)\n1,{STUD},60,150\n2,{STUD},60,150\n"
    with pytest.raises(InputError, match="may number the tests"):
        read(text)
    assert resistances(read(text, columns={"Nr.": "name"})) == approx([0.7 * SHANK] * 2)
    assert resistances(read(text, columns={"Nr.": "layout.per_row"})) == approx([0.85 * SHANK, 0.7 * SHANK])


def test_a_ratio_of_reinforcement_is_no_density(read):
    table = read(f"{INPUTS},ρ (%)\n{STUD},0.8\n")
    assert resistances(table) == approx([SHANK])
    assert "not read: 'ρ (%)'" in said(table)


def test_a_specified_strength_far_above_the_measured_one_is_doubted(read):
    table = read(f"{INPUTS},fuk (MPa)\n{STUD},460\n{STUD},600\n")
    assert [note[:26] for note in table.notes if "fuk" in note] == ["Line 3: formulae.fuk = 600"]
