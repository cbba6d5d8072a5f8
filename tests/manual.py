"""Follows a page of the manual as its reader would."""

import re
import shlex

from support import ROOT

IN_BASELINE = "# in [baseline]\n"


def text_of(page):
    return (ROOT / page).read_text(encoding="utf-8")


def blocks(text):
    return re.findall(r"(?s)```(\w+)\n(.*?)```", text)


def run_commands(cli, code):
    """What the last command prints."""
    for line in code.splitlines():
        if "SURVEYS" not in line:  # the reader's own table
            result = cli(*shlex.split(line)[1:], *["--no-plots"] * (line.split()[1] not in ("brief", "check", "new")))
            assert result.exit_code == 0, (line, result.stderr)
    return result.stdout


def answers(cli, write, text, plan=""):
    """Each answer that the text shows, and what is printed at that point."""
    printed = None
    for language, code in blocks(text):
        if language == "toml":
            if code.startswith(IN_BASELINE):
                plan = plan.replace("\n[baseline]\n", "\n[baseline]\n" + code)
            else:
                plan = code if "[baseline]" in code else plan + code
            write(plan)
            printed = None
        elif language == "csv":
            write(code, "areas.csv")
        elif language == "sh":
            printed = run_commands(cli, code)
        else:
            yield code, printed or run_commands(cli, "projector run plan.toml")


def lines_not_printed(cli, write, text, plan=""):
    return [
        line
        for shown, printed in answers(cli, write, text, plan)
        for line in shown.splitlines()
        if line not in printed.replace("\u00a0", " ")  # the manual has no no-break spaces
    ]
