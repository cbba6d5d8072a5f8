import json

import pytest
from click.testing import CliRunner

import projector
from projector.cli import main
from projector.processor import choose_polars_build

choose_polars_build()  # tests import modules directly, past the two entrances that call it


@pytest.fixture(autouse=True)
def _empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def write(tmp_path):
    def write(content, name="plan.toml"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def results_of(write):
    """The results of a scenario file, given as text."""
    return lambda text: projector.run(projector.load(write(text)))


@pytest.fixture
def run(results_of):
    """The same results, as a dictionary."""
    return lambda text: results_of(text).to_dict()


@pytest.fixture
def refusal(write):
    """The message with which a scenario file is refused."""

    def refusal(text):
        with pytest.raises(projector.InputError) as caught:
            projector.load(write(text))
        return str(caught.value)

    return refusal


@pytest.fixture
def cli():
    return lambda *arguments: CliRunner().invoke(main, [str(a) for a in arguments], catch_exceptions=False)


@pytest.fixture
def cli_json(cli):
    def cli_json(*arguments):
        result = cli(*arguments, "--json", "--no-plots")
        assert result.exit_code == 0, result.stderr
        return json.loads(result.stdout)

    return cli_json
