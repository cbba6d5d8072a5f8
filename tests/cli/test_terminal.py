"""A command's language, its progress and the next step that it suggests."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from projector.sources.examples import example_names
from support import BANGLADESH, toml


def test_the_flag_comes_before_the_file_s_language(cli, write):
    file = write(toml(BANGLADESH, goals=[{"tfr": 2.1, "year": 2020}], language="fr"))
    assert "66,8" in cli("run", file, "--no-plots").stdout
    assert "66.8%" in cli("run", file, "--no-plots", "--language", "en").stdout
    assert "brief_fr.html" in cli("brief", file, "--format", "html").stdout
    assert "ligne" in cli("run", write(toml(BANGLADESH | {"tfr": 99})), "--language", "fr").stderr


@pytest.mark.parametrize("name", [*example_names(".csv"), "colombia_2010.toml"])
def test_the_command_that_new_suggests_works(cli, name):
    command = cli("new", "--example", Path(name).stem).stdout.partition("then: projector")[2]
    assert cli(*command.split(), "--no-plots").exit_code == 0


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_once_its_patience_is_over():
    main, terminal = os.openpty()
    program = "from projector.cli import common, main; common._PATIENCE_SECONDS = 0; main()"
    command = [sys.executable, "-c", program, "run", "bangladesh_2020_printed", "--no-plots"]
    subprocess.run(command, stderr=terminal, stdout=subprocess.DEVNULL, check=True, env=os.environ | {"TERM": "xterm"})
    assert b"Reading" in os.read(main, 100_000)
    os.close(main)
    os.close(terminal)
