"""The forms of path are those of Microsoft's "File path formats on Windows systems". No host is ever looked up."""

from pathlib import Path, PureWindowsPath

import pytest

import projector
from projector.spec.named_files import is_on_another_computer
from support import BANGLADESH, toml

ELSEWHERE = r"\\host.invalid\share\file.png"


class OnAShare(PureWindowsPath):
    """A plan's folder on drive P, which stands for a share."""

    def absolute(self):
        return self

    def resolve(self):
        return PureWindowsPath(r"\\office.invalid\Plans\2027")


@pytest.mark.parametrize(
    ("keys", "place"),
    [
        ({"population": {"table": ELSEWHERE}}, "population.table"),
        ({"population": {"spectrum": ELSEWHERE}}, "population.spectrum"),
        ({"brief": {"logo": ELSEWHERE}}, "brief.logo"),
        ({"font": ELSEWHERE}, "font"),
    ],
)
def test_every_named_file_is_refused_before_it_is_looked_for(refusal, write, keys, place):
    text = toml(country="Kenya", **keys)
    message = refusal(text)
    assert f"line 2, {place}" in message and "network path" in message and "has 1 problem" in message
    with pytest.raises(projector.InputError, match="network path"):
        projector.run_areas(write(text), write("place,tfr\nA,3\n", "areas.csv"))


def test_the_refusal_is_in_the_files_language_and_covers_changes(refusal, write):
    assert "chemin réseau" in refusal(toml(language="fr", font=ELSEWHERE))
    with pytest.raises(projector.InputError, match="network path"):
        projector.load(write(toml())).with_changes({"brief.logo": ELSEWHERE})


@pytest.mark.parametrize(
    "name",
    [
        ELSEWHERE,
        "//host.invalid/share/a.csv",
        r"\/host.invalid\share\a.csv",
        r"\\host.invalid@SSL\DavWWWRoot\a.csv",
        r"\\?\UNC\host.invalid\share\a.csv",
        r"\\.\UNC\host.invalid\share\a.csv",
        r"\??\UNC\host.invalid\share\a.csv",
        r"\\.\C:\..\UNC\host.invalid\share\a.csv",
        r"\\office.invalid\Plans\2027\..\2026\a.csv",
        r"\\office.invalid\Plans\2027 old\a.csv",
        "//",
    ],
)
def test_network_paths(name):
    assert is_on_another_computer(name, OnAShare(r"P:\2027"))


@pytest.mark.parametrize(
    "name",
    [
        r"\\OFFICE.invalid\plans\2027\a.csv",
        r"\\?\UNC\office.invalid\Plans\2027\data\a.csv",
        r"\\?\C:\data\a.csv",
        r"C:\data\a.csv",
        r"..\a.csv",
        "/home/a.csv",
    ],
)
def test_the_plans_own_folder_and_this_computer(name):
    assert not is_on_another_computer(name, OnAShare(r"P:\2027"))


def test_a_census_in_the_plans_own_folder_is_read(run, write):
    rows = "".join(f"{age}-{age + 4},1000,1000\n" for age in range(0, 80, 5))
    census = write(f"age,female,male\n{rows}80+,500,500\n", "census.csv")
    name = str(census) if Path(census).drive else f"/{census}"
    results = run(toml(BANGLADESH, country="Bangladesh", end_year=2008, population={"table": name}))
    assert results["scenarios"]["baseline"][0]["population"] == pytest.approx(33000)


@pytest.mark.parametrize("path", [r"data\census.csv", r"C:\Users\census.csv"])
def test_a_windows_path_in_double_quotes_is_given_its_remedy(refusal, path):
    assert "forward slashes" in refusal(f'font = "{path}"\n' + toml())
