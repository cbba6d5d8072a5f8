import pytest

from stationary_population import BASE
from support import projection_file, toml


@pytest.fixture
def stationary(run, write):
    """Runs a file on a population with 1,000 of each sex at every age."""

    def stationary(baseline=BASE, scenarios=(), blocks=None, population=None, **top):
        write(projection_file(**(blocks or {})), "p.PJNZ")
        return run(toml(baseline, scenarios, population={"spectrum": "p.PJNZ"} | (population or {}), **top))

    return stationary
