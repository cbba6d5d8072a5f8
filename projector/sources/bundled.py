"""Data that ships in the package."""

import json
from functools import cache
from pathlib import Path

from projector.model.history import History, PaceSummary, Response, Typical
from projector.model.trend import Trend, TrendFit

DATA = Path(__file__).resolve().parent.parent / "data"


@cache
def fitted_history() -> History:
    """Written by `projector hindcast --refit`."""
    fit = json.loads((DATA / "history.json").read_text(encoding="ascii"))
    response, pace, typical = Response(**fit["response"]), PaceSummary(**fit["pace"]), Typical(**fit["typical"])
    return History(**fit | {"response": response, "pace": pace, "typical": typical})


@cache
def fitted_trend() -> Trend:
    """Written by `projector trend --refit`."""
    fit = json.loads((DATA / "trend.json").read_text(encoding="ascii"))
    return Trend(**fit | {key: TrendFit(**fit[key]) for key in ("with_region", "without_region")})
