"""What the review's actions write, refuse, ask and undo."""

import itertools
import json
import threading
from pathlib import Path

import pytest
import yaml

import catproof
from catproof.cli import main
from catproof.stages.project import Project
from catproof.steward import session
from support import PRODUCTS, build, bytes_in, findings_in, put, table, text_of, with_cell
from synthetic import series


@pytest.fixture
def tab(new_tab):
    """On a table with three misprinted torques."""
    rows = table()
    rows[3][4], rows[6][4], rows[9][4] = "1500", "4500", "40000"
    put("maker.txt", text_of(rows))
    build()
    return new_tab()


def decided():
    return yaml.safe_load(Path("decisions.yaml").read_text())["decisions"]


def hints():
    return yaml.safe_load(Path("raw/maker.yaml").read_text())


def setting(row, value, column="torque_nm"):
    return {"source": "maker", "cells": [{"row": row, "column": column, "value": value}], "reason": "asked"}


def test_an_action_writes_at_once_and_leaves_the_builds_folders_alone(tab):
    folders = [Path(name) for name in ("clean", "interim", "work/records", "work/release", "reports")]
    before = list(map(bytes_in, folders))
    assert tab.content["live"]["behind"] == []
    tab.do("accept", findings=tab.open_findings[:1], reason="confirmed")
    tab.do("maker", source="maker", maker="Acme")
    assert (len(decided()), hints()["maker"], tab.content["live"]["behind"]) == (1, "Acme", ["maker"])
    assert list(map(bytes_in, folders)) == before
    build()
    assert tab.another().content["live"]["behind"] == []


@pytest.mark.parametrize(
    ("action", "details", "cause"),
    [
        ("columns", {"columns": {10: {"field": "mass_kg"}}}, "cannot be mass_kg"),
        ("columns", {"columns": {5: {"field": "torque_nm", "unit": "kg"}}}, "no unit for torque_nm"),
        ("columns", {"columns": {40: {"field": "torque_nm"}}}, "Choose the field"),
        ("kind", {"kind": "gear"}, "must be one of"),
        ("name", {"names": [" "]}, "a name"),
        ("name", {"names": ["XY 200"]}, "another series is called XY 200"),
        ("name", {"names": ["XY 100"]}, "nothing would change"),
        ("mark", {"mark": "skip", "is_on": True, "table": "t-gone"}, "no such table"),
    ],
)
def test_a_hint_that_would_not_fit_is_refused_with_its_reason_and_not_saved(new_tab, action, details, cause):
    put("maker.txt", text_of(table()) + text_of(table(series(2, 9)), title="Locking assembly XY 200"))
    build()
    tab = new_tab()
    assert cause in tab.attempt(action, **{"table": tab.table["id"]} | details)["refused"]
    assert not Path("raw/maker.yaml").exists()
    tab.do("drop", source="maker", rows=[tab.row(0)], reason="the trial has left nothing behind")


def test_a_decision_that_would_not_fit_is_refused(tab):
    rows = {"source": "maker", "rows": [tab.row(0)]}
    assert "needs a reason" in tab.attempt("drop", **rows, reason=" ")["refused"]
    assert "cannot be withheld" in tab.attempt("withhold", **rows, columns=["bore_mm"], reason="x")["refused"]
    assert "written as M8" in tab.attempt("set", **setting(tab.row(0), "8", "screw_thread"))["refused"]
    assert not Path("decisions.yaml").exists()


def test_two_tabs_lose_nothing_and_neither_replaces_the_others_decision_unasked(tab):
    other, (first, second, _) = tab.another(), tab.open_findings
    tab.do("accept", findings=[first], reason="one")
    assert "done" in other.attempt("accept", findings=[second], reason="two")
    assert "decided already" in tab.attempt("accept", findings=[second], reason="late")["refused"]
    tab.do("set", **setting(tab.row(0), "0.23", "mass_kg"))
    asked = other.attempt("set", **setting(tab.row(0), "0.24", "mass_kg"))["asks"]
    assert "another tab" in asked["warnings"][0] and "set mass to 0.23" in asked["warnings"][1]
    assert [entry.get("value") for entry in decided()] == [None, None, 0.23]


def test_a_tab_that_is_behind_does_not_accept_a_value_that_it_has_not_shown(tab):
    finding = next(f["finding_id"] for f in tab.content["findings"] if f.get("printed") == "4500")
    put("maker.txt", Path("raw/maker.txt").read_text().replace("4500", "14500"))
    asked = tab.attempt("accept", findings=[finding], reason="seen")["asks"]
    assert "printed 14500" in asked["steps"][0] and not Path("decisions.yaml").exists()


def test_what_an_editor_saves_during_a_trial_is_kept(tab, monkeypatch):
    effects_of = session.effects_of

    def with_an_edit_meanwhile(*arguments):
        if not Path("raw/maker.yaml").exists():
            put("maker.yaml", "# by hand\nlanguage: en\n")
        return effects_of(*arguments)

    monkeypatch.setattr(session, "effects_of", with_an_edit_meanwhile)
    tab.do("maker", source="maker", maker="Acme")
    assert Path("raw/maker.yaml").read_text().startswith("# by hand\nlanguage: en\n") and hints()["maker"] == "Acme"


def test_a_file_that_is_broken_is_named_and_not_overwritten(tab):
    Path("decisions.yaml").write_text("decisions: [")
    assert "decisions.yaml" in tab.another().content["live"]["problem"]
    assert "not valid YAML" in tab.attempt("accept", findings=tab.open_findings[:1], reason="x")["refused"]
    assert Path("decisions.yaml").read_text() == "decisions: ["


def test_an_action_waits_for_a_running_build(tab):
    action = threading.Thread(target=lambda: tab.do("maker", source="maker", maker="Acme"))
    with Project(Path()).locked(print):
        action.start()
        action.join(1.5)
        assert action.is_alive() and not Path("raw/maker.yaml").exists()
    action.join(30)
    assert hints()["maker"] == "Acme"


def test_an_earlier_change_is_undone_after_a_restart_and_the_later_ones_stay(tab, new_tab):
    dropped = tab.do("drop", source="maker", rows=[tab.row(0), tab.row(1)], reason="withdrawn")
    renamed = tab.do("name", table=tab.table["id"], names=["Rapid"])
    tab.do("accept", findings=tab.open_findings[:1], reason="confirmed")
    tab.do("maker", source="maker", maker="Acme")
    tab = new_tab()
    assert len(tab.content["changes"]) == 4
    tab.do("undo", changes=dropped)
    tab.do("undo", changes=renamed)
    assert ([entry["action"] for entry in decided()], hints()) == (["accept"], {"version": 3, "maker": "Acme"})
    assert "no such change" in tab.attempt("undo", changes=dropped)["refused"]


def test_undo_brings_back_what_a_change_has_replaced(tab, new_tab):
    put("maker.yaml", "maker: First  # by hand\n")
    row = tab.row(0)
    changes = [tab.do("set", **setting(row, mass, "mass_kg")) for mass in ("0.23", "0.24", "0.25")]
    makers = [tab.do("maker", source="maker", maker=maker) for maker in ("Second", "Third")]
    tab = new_tab()
    for step, mass, maker in ((-1, 0.24, "Second"), (-2, 0.23, "First")):
        tab.do("undo", changes=changes[step] + makers[step])
        assert ([entry["value"] for entry in decided()], hints()["maker"]) == ([mass], maker)
    assert "replaced" not in Path("decisions.yaml").read_text() + Path("raw/maker.yaml").read_text()
    assert "# by hand" in Path("raw/maker.yaml").read_text()


def test_a_page_is_kept_out_of_a_skipped_stretch(new_tab):
    put("maker.txt", "\f".join(text_of(table(series(n, 9)), title=f"Locking assembly XY {n}00") for n in range(1, 6)))
    put("maker.yaml", 'skip_pages: ["2-5"]\n')
    build()
    new_tab().do("skippage", source="maker", page=3, is_on=False)
    assert (build(), set(catproof.load().series), hints()["skip_pages"]) == (0, {"XY 100", "XY 300"}, [2, "4-5"])


def test_a_width_that_is_null_can_be_set(new_tab):
    put("maker.txt", text_of([row[:2] + row[4:] for row in table()]))
    build()
    tab = new_tab()
    tab.do("set", **setting(tab.row(2), "27.5", "width_mm"))
    build()
    assert catproof.load().width_mm.fillna(0).tolist() == [0, 0, 27.5] + [0] * 11


def test_a_sign_off_stands_in_the_data_package_and_lapses_only_when_a_row_changes(tab):
    def is_signed_off():
        build()
        [source] = json.loads(Path("clean/datapackage.json").read_text())["sources"]
        assert tab.another().content["catalogs"][0]["signed_off"] == source["signed_off"]
        return source["signed_off"]

    assert not is_signed_off()
    assert "open findings" in tab.attempt("signoff", source="maker")["asks"]["steps"][1]
    tab.do("signoff", source="maker")
    put("maker.txt", "A new first line\n" + Path("raw/maker.txt").read_text())
    assert is_signed_off()
    assert "lapses" in tab.attempt("drop", source="maker", rows=[tab.row(0)], reason="x")["asks"]["warnings"][-1]
    put("maker.txt", Path("raw/maker.txt").read_text().replace("0,22", "0,21"))
    assert not is_signed_off() and tab.another().content["catalogs"][0]["has_lapsed"]


def test_a_table_that_was_taken_for_other_data_can_be_claimed(new_tab):
    rows = [row[:2] + row[4:5] for row in table(series(2, 9))]
    put("maker.txt", text_of(table()) + "\f" + text_of(rows, title="Jaw couplings"))
    build()
    tab = new_tab()
    [entry] = tab.content["catalogs"][0]["completeness"]["pages"][1]["entries"]
    tab.do("ask", source="maker", first=entry["first"])
    claimed = tab.content["tables"][1]
    assert claimed["state"] == "withheld"
    tab.do("name", table=claimed["id"], names=["XY 200"])
    assert (build(), catproof.load().series.value_counts().to_dict()) == (0, {"XY 100": 14, "XY 200": 9})


def test_it_works_in_a_build_folder_from_anywhere(new_tab, monkeypatch):
    put("maker.txt", text_of(with_cell(5, 4, "4500")))
    main(["build", "raw/maker.txt", "--out", "result", "--no-audit"])
    home = Path.cwd()
    Path("elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")
    tab = new_tab("../result")
    tab.do("withhold", findings=tab.open_findings, reason="unclear")
    tab.do("maker", source="maker", maker="Acme")
    assert main([*tab.content["live"]["command"].split()[1:], "--no-audit"]) == 0
    products = catproof.load(data=home / "result")
    assert (products.torque_nm.count(), len(products), products.maker[0]) == (13, 14, "Acme")


def test_a_folder_without_a_build_is_refused_and_left_empty(capsys):
    assert main(["review", "--no-browser"]) == 2
    assert "no build here" in capsys.readouterr().err and not list(Path().iterdir())


def test_withholding_the_column_of_a_stretch_gives_the_sound_torques_back():
    rows = table()
    for row in rows[3:11]:
        row[5] = f"{float(row[5].replace(',', '.')) * 1.25:.0f}"
    put("maker.txt", text_of(rows))
    build()
    [finding] = findings_in(Path()).query("severity != 'info'").itertuples()
    assert (finding.column, len(catproof.load())) == ("axial_force_kn", 6)
    assert main(["decide", finding.finding_id, "--withhold", "--reason", "Overstated"]) == 0
    assert main(["build", "raw", "--out", "."]) == 0
    products = catproof.load()
    assert products.torque_nm.tolist() == [product.torque_nm for product in PRODUCTS]
    assert products.axial_force_kn.isna().tolist() == [False] * 2 + [True] * 8 + [False] * 4
    assert set(findings_in(Path()).status) == {"decided"}
    assert set(catproof.load("cells").query("status == 'decided'").printed) == {row[5] for row in rows[3:11]}


def test_withholding_another_column_does_not_clear_the_doubt():
    put("maker.txt", text_of(with_cell(5, 4, "4500")))
    build()
    main(["decide", findings_in(Path()).finding_id[0], "--withhold", "--column", "mass_kg", "--reason", "Unclear"])
    build()
    assert catproof.load(include_suspect=True).quality[5] == "suspect"


def test_a_row_without_its_torque_is_never_selected():
    put("maker.txt", text_of(with_cell(5, 4, "4500")))
    build()
    main(["decide", findings_in(Path()).finding_id[0], "--withhold", "--reason", "Unclear"])
    build()
    assert (len(catproof.load()), len(catproof.select(PRODUCTS[5].bore_mm, 1))) == (14, 0)


def test_a_pressure_that_a_k_table_has_lost_is_set_once_for_all_its_lines(new_tab):
    limits, pressures = (150, 180, 200, 220, 250, 270, 300), (60, 65, 70, 75, 80, 85, 90)
    rows = [["pn", "C", *map(str, limits)]]
    for pressure, factor in itertools.product(pressures, (0.6, 0.8, 1)):
        head = str(pressure) if factor == 0.6 and pressure % 10 == 0 else ""
        rows.append([head, str(factor), *(f"{catproof.hub_factor(pressure, limit, factor):.2f}" for limit in limits)])
    put("maker.txt", text_of(rows, title="K"))
    build()
    tab = new_tab()
    [finding] = [finding for finding in tab.content["findings"] if finding["is_open"]]
    typed = zip(finding["cells"], ("65", "75", "85"), strict=True)
    cells = [{"row": cell["row"], "column": cell["column"], "value": value} for cell, value in typed]
    tab.do("set", source="maker", finding=finding["finding_id"], cells=cells, reason="As the page shows")
    assert (build(), tab.open_findings) == (0, [])
    assert catproof.load("hub_factors").hub_pressure_mpa.value_counts().to_dict() == dict.fromkeys(pressures, 21)


def test_an_undo_keeps_the_comments_of_other_entries(tab):
    first, _ = (tab.do("set", **setting(tab.row(n), value)) for n, value in ((2, "560"), (5, "3200")))
    head, second = Path("decisions.yaml").read_text().rsplit("\n- ", 1)
    Path("decisions.yaml").write_text(f"{head}\n# by telephone\n- {second}")
    tab.another().do("undo", changes=first)
    assert "# by telephone" in Path("decisions.yaml").read_text()
    assert [entry["value"] for entry in decided()] == [3200]


def test_a_return_to_an_earlier_value_is_undone_step_by_step(tab):
    changes = [tab.do("set", **setting(tab.row(0), value, "mass_kg")) for value in ("0.2", "0.00002", "0.2")]
    for change, left in zip(reversed(changes), ([0.00002], [0.2], []), strict=True):
        tab.do("undo", changes=change)
        assert [entry["value"] for entry in decided()] == left


def test_withholding_no_column_is_refused(tab):
    assert (
        tab.attempt("withhold", findings=tab.open_findings[:1], columns=[], reason="x")["refused"]
        == "Nothing was chosen"
    )


def test_a_skipped_table_takes_no_columns_and_emptying_the_release_asks_first(tab):
    skip = {"table": tab.table["id"], "mark": "skip", "is_on": True}
    assert "then gives no rows" in " ".join(tab.attempt("mark", **skip)["asks"]["warnings"])
    tab.do("mark", **skip)
    assert "skip back first" in tab.attempt("columns", table=tab.table["id"], columns={3: {"field": None}})["refused"]


def test_keeping_a_page_of_a_skipped_stretch_offers_no_undo_that_would_keep_all(tab):
    Path("raw/maker.yaml").write_text("skip_pages: [8-12]")
    assert tab.another().do("skippage", source="maker", page=10, is_on=False) == []
    assert hints()["skip_pages"] == ["8-9", "11-12"]


def test_numbers_in_a_column_of_screw_classes_are_not_published_as_classes(tab):
    tab.do("columns", table=tab.table["id"], columns={len(tab.table["columns"]): {"field": "screw_class"}})
    build()
    assert catproof.load("products", include_suspect=True).screw_class.isna().all()
