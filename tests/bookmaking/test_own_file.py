"""The steps behind chapter 14's form, beside the command that they stand for."""

from pathlib import Path

import pytest

from bookmaking.browser.cells.form import form
from bookmaking.browser.cells.inside.own_file import OwnFile, parts
from payakorn.cli import main
from payakorn.cli.wording import as_flags

BRANCHES = "Branch,Product,Year,Sales\n" + "".join(
    f"{branch},{product},{year},{100 * b + 10 * p + year % 7}\n"
    for b, branch in enumerate(["North", "-South & 'Co'"])
    for p, product in enumerate(["Kites", "เรือ"])
    for year in range(2010, 2020)
)


@pytest.fixture(autouse=True)
def branches(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("-b.csv").write_text(BRANCHES, encoding="utf-8")


def offers(result):
    return [part["sets"] for part in result["problem"] if "sets" in part]


def test_every_offer_and_every_listed_series_gives_the_commands_forecast(capsys):
    offered = offers(OwnFile("-b.csv", {}).forecast())
    assert offered == [choice["sets"] for choice in OwnFile("-b.csv", {}).series()["series"]]
    assert len(offered) == 4
    for sets in offered:
        flags = [f"--where={label}" for label in sets["where"]]
        assert main(["forecast", "./-b.csv", "--method", "drift", *flags]) == 0
        ours = OwnFile("-b.csv", sets | {"method": ["drift"]}).forecast()
        assert ours["csv"] == capsys.readouterr().out


@pytest.mark.parametrize(
    "value", ["Sales", "Year to date", "-999", 'a "b" $c', "it's", "ยอดขาย", ";", ["a b", "-c"]]
)
def test_an_offer_is_read_back_as_it_was_written(value):
    message = f"Pass {as_flags('where', value)}, or stop."
    assert [part.get("sets") for part in parts(message)] == [
        None,
        {"where": value if isinstance(value, list) else [value]},
        None,
    ]
    assert "".join(part["text"] for part in parts(message)) == message


@pytest.mark.parametrize(
    ("settings", "words"),
    [({"horizon": ["a year"]}, "--horizon"), ({"level": ["0"]}, "--level must be a percentage")],
)
def test_a_bad_setting_is_named(settings, words):
    (problem,) = OwnFile("-b.csv", settings).forecast()["problem"]
    assert words in problem["text"]


def test_the_form_has_a_field_for_every_flag_that_shapes_the_forecast(capsys):
    with pytest.raises(SystemExit):
        main(["forecast", "--help"])
    flags = {w for line in capsys.readouterr().out.splitlines() for w in line.split()[:1]}
    fields = {f"--{field['name'].replace('_', '-')}" for field in form()["main"] + form()["more"]}
    assert {flag for flag in flags if flag.startswith("--")} - fields == {"--list", "--report"}
