import json

from modulardesigner.cli.main import main
from modulardesigner.files.saving.family_file import read_project
from modulardesigner.locations import HEADLAMP_EXAMPLE


def convert(*words):
    return main(["convert", *map(str, words)])


def test_a_family_survives_every_format_in_turn(headlamp, tmp_path):
    workbook, text, back = (tmp_path / name for name in ("a.xlsx", "b.csv", "c.family"))
    assert [convert(HEADLAMP_EXAMPLE, workbook), convert(workbook, text, "--semicolons"), convert(text, back)] == [
        0
    ] * 3
    assert "F12;Battery charger output;2,5;3" in text.read_text(encoding="utf-8")
    assert read_project(back).family == headlamp


def test_json_goes_to_standard_output_and_notes_to_standard_error(data, capsys):
    assert convert(data / "imports" / "matrix.xlsx", "-", "--discount", "5%", "--management-cost", "300") == 0
    printed = capsys.readouterr()
    saved = json.loads(printed.out)
    assert (saved["format"], saved["settings"]["discount"], len(saved["products"])) == (
        "modulardesigner-family",
        0.05,
        11,
    )
    assert "“Total cost”" in printed.err and "--failure-reduction" in printed.err and "--discount" not in printed.err


def test_nothing_is_written_until_an_ambiguity_is_settled(tmp_path, capsys):
    source, target = tmp_path / "prices.csv", tmp_path / "out.family"
    source.write_text("Part;Cost 2024;Cost 2025\nF1;9;1,234")
    assert convert(source, target) == 2
    assert "--decimal-mark" in capsys.readouterr().err and not target.exists()
    assert convert(HEADLAMP_EXAMPLE, target, "--with", source, "--decimal-mark", "comma", "--column", "C=cost") == 0
    assert read_project(target).family.components[0].cost == 1.234


def test_an_unknown_format_and_overwriting_the_input_are_refused(tmp_path, capsys):
    (source := tmp_path / "parts.csv").write_text("Part,Cost\nF1,2")
    assert [convert(source, tmp_path / "out.pdf"), convert(source, source)] == [2, 2]
    assert "must end in" in capsys.readouterr().err and source.read_text() == "Part,Cost\nF1,2"
