"""Repeats the figures on forecasts in docs/reference/validation.md and docs/reference/credibility.md: `python
tests/forecast_record.py`.

It reads the folder `shared` beside the checkout. tests/analysis/test_forecast_record.py sets limits on the figures.
"""

import itertools
from functools import cache
from unittest import mock

import numpy as np
import polars as pl

import projector
from projector.processor import choose_polars_build

choose_polars_build()

from projector.analysis import hindcast, history_fit, trend_fit  # noqa: E402
from projector.api import METHOD_NAMES, read_surveys  # noqa: E402
from projector.engine.credibility import on_trend, track_record  # noqa: E402
from projector.engine.inputs import inputs_of  # noqa: E402
from projector.engine.notices import Notices  # noqa: E402
from projector.model import aggregate, history, nuptiality  # noqa: E402
from projector.model.arrays import AGES, by_case  # noqa: E402
from projector.model.trend import TrendBand  # noqa: E402
from projector.sources.bundled import fitted_history  # noqa: E402
from projector.sources.dhs.compilations import HEADERS, compiled_in  # noqa: E402
from projector.sources.table import read_rows  # noqa: E402
from support import csv_rows, shared  # noqa: E402

TRACK20, EXTENDED = "data/family_planning/track20_surveys.csv", "data/survey_history_extended.csv"
ANY, MODERN, UNMET = "prevalence_pct", "modern_prevalence_pct", "unmet_need_pct"
SHARES = [f"in_union_pct_{age}" for age in AGES]
CHANCES = (0.8, 0.5, 0.25, 0.1)


def rmse(errors):
    return float(np.sqrt(np.mean(np.square(errors))))


def column(surveys, key):
    return np.array([survey[key] for survey in surveys])


def paired(surveys, longest=15):
    """The first and the second of every two surveys of a country that are 3 years apart or more."""
    pairs = [
        (first, later)
        for first, later in itertools.product(surveys, repeat=2)
        if first["country"] == later["country"] and 3 <= round(later["year"] - first["year"], 6) <= longest
    ]
    return tuple(zip(*pairs, strict=True))


@cache
def track20(*keys):
    """The national DHS and MICS surveys that have these figures, by date."""
    path = shared(TRACK20)
    found = [
        {"country": s.country.code, "number": s.country.number, "year": (s.start + s.end) / 2, **s.figures}
        for s in compiled_in(read_rows(path, HEADERS, None), path)
        if s.series in ("DHS", "MICS") and not s.partial and s.figures.keys() >= set(keys)
    ]
    return sorted(found, key=lambda survey: survey["year"])


def dhs(name):
    keys = ("year", "tfr", ANY, MODERN, UNMET, *SHARES)
    return [
        {"country": row.get("country", row["place"])} | {key: float(row[key]) for key in keys if row.get(key)}
        for row in csv_rows(shared(name))
    ]


@cache
def trend_pairs():
    return trend_fit.read_pairs(shared(TRACK20))


@cache
def trend_without(country):
    pairs, surveys = trend_pairs()
    number = next((survey["number"] for survey in track20() if survey["country"] == country), -1)
    return trend_fit.fit_trend(pairs.where(pairs.place != number), surveys)


@cache
def history_tables():
    """The surveys and their pairs, as `hindcast` reads them."""
    surveys = read_surveys(shared(EXTENDED), METHOD_NAMES, ["place", "year"], None)
    rows, _ = hindcast.survey_rows(surveys)
    return rows, hindcast.survey_pairs(rows, surveys)


def history_tables_without(country):
    places = [row["place"] for row in csv_rows(shared(EXTENDED)) if row["country"] == country]
    return (table.filter(~pl.col("place").is_in(places)) for table in history_tables())


@cache
def pace_without(country):
    rows, pairs = history_tables_without(country)
    return history_fit.fit_pace(pairs, rows[ANY].max(), trend_without(country))


@cache
def history_without(country):
    rows, pairs = history_tables_without(country)
    return history_fit.fit_history(pairs, rows, trend_without(country))


def unmet_need():
    """Errors in points, given the later prevalence. The rule has nothing fitted."""
    first, later = paired(track20(ANY, UNMET))
    use, base_use, base_need = column(later, ANY), column(first, ANY), column(first, UNMET)
    forecasts = {
        "demand_grows": aggregate.unmet_need_as_demand_grows(use, base_use, base_need),
        "demand_held": np.maximum(base_use + base_need - use, 0),
        "no_change": base_need,
    }
    return {"pairs": len(use)} | {name: rmse(need - column(later, UNMET)) for name, need in forecasts.items()}


def singulate_mean_age(shares):
    """Hajnal's mean, with the highest share in union standing for those who ever marry."""
    single = 1 - np.maximum.accumulate(shares, axis=-1) / shares.max(axis=-1, keepdims=True)
    return 15 + 5 * single.sum(axis=-1, keepdims=True)


def teenage_unions():
    """Errors in points of the later share in union at 15-19, given both mean ages."""
    first, later = (
        np.stack([by_case(column(surveys, key))[..., 0] for key in SHARES], axis=-1)
        for surveys in paired(dhs("data/survey_history.csv"), longest=25)
    )
    means = singulate_mean_age(later), singulate_mean_age(first)

    def error(sd):
        curves = (nuptiality.ever_married_pct_by_age(mean, sd(mean)) for mean in means)
        return rmse((nuptiality.in_union_pct_by_age(*curves, first) - later)[..., 0])

    errors = {"sd_moves": error(nuptiality.usual_sd_age), "sd_of_4": error(lambda _: 4.0)}
    return {"pairs": len(first), **errors, "no_change": rmse((first - later)[..., 0])}


@cache
def trend_left_out():
    """Each pair's band, when the form, the coefficients and the spread are chosen without its country."""
    pairs, _ = trend_pairs()
    centre, spread = np.zeros((2, len(pairs.place)))
    for number, country in {survey["number"]: survey["country"] for survey in track20()}.items():
        if (out := pairs.place == number).any():
            own = pairs.where(out)
            band = trend_without(country).band(own.standing, own.standing.year + own.elapsed)
            centre[out], spread[out] = band.centre, band.spread
    return pairs, TrendBand(centre, spread)


def modern_use(since=0):
    pairs, band = trend_left_out()
    kept, observed = pairs.standing.year >= since, pairs.observed_pct
    return {
        "pairs": int(kept.sum()),
        "trend": rmse((band.centre - observed)[kept]),
        "no_change": rmse((pairs.standing.level_pct - observed)[kept]),
        "coverage": float(((band.low <= observed) & (observed <= band.high))[kept].mean()),
    }


def levels_of_use_reached(since=0, sub_saharan=(0, 1)):
    """How often modern use reached the level with each chance, with each country left out."""
    pairs, band = trend_left_out()
    kept = (pairs.standing.year >= since) & np.isin(pairs.standing.sub_saharan, sub_saharan)
    reached = {chance: float((pairs.observed_pct >= band.quantile(1 - chance))[kept].mean()) for chance in CHANCES}
    return {"pairs": int(kept.sum())} | reached


def tfr_forecast(first, year, earlier, keys):
    """From a scenario file that holds nothing after the first survey, under fits that lack its country."""
    country = first["country"]
    figures = first | {"in_union_pct": [first[key] for key in SHARES], "year": int(first["year"])}
    plan = {
        "country": country,
        "baseline": {key: figures[key] for key in ("year", "tfr", ANY, MODERN, *keys) if key in figures},
        "survey": [{"year": int(s["year"])} | {key: s[key] for key in ("tfr", ANY, MODERN)} for s in earlier],
    }
    start = inputs_of(projector.load(plan)).start(Notices())
    with (
        mock.patch.object(on_trend, "fitted_trend", lambda: trend_without(country)),
        mock.patch.object(on_trend, "fitted_history", lambda: history_without(country)),
        mock.patch.object(track_record, "fitted_history", lambda: history_without(country)),
    ):
        due = start.baseline.year + round(year - first["year"])
        return on_trend.tfr_on_trend(start.model, start.baseline, start.file.survey, due)


def levels_of_tfr_reached(with_earlier, keys, since=0):
    """How often the TFR fell to the level with each chance. `keys` are what the baseline has beside the TFR and use."""
    surveys, reached, errors = dhs(EXTENDED), [], []
    for first, later in zip(*paired([survey for survey in surveys if survey["year"] >= since]), strict=True):
        earlier = [
            s for s in surveys if with_earlier and s["country"] == first["country"] and s["year"] < first["year"]
        ]
        tfr = tfr_forecast(first, later["year"], earlier, keys)
        reached.append([later["tfr"] <= tfr.quantile(chance).item() for chance in CHANCES])
        errors.append(tfr.centre.item() - later["tfr"])
    return {"pairs": len(errors), "error": rmse(errors)} | dict(zip(CHANCES, np.mean(reached, axis=0), strict=True))


def paces_matched(surveys):
    """How often a period since 2010 matched the pace with each `pace_share`, fitted without its country."""
    shares = []
    for first, later in zip(*paired([survey for survey in surveys if survey["year"] >= 2010]), strict=True):
        summary, years = pace_without(first["country"]), later["year"] - first["year"]
        if later[ANY] <= summary.highest_prevalence_pct:  # a higher one has a share of 0, whatever its pace
            period = np.array([[first[ANY]], [years], [(later[ANY] - first[ANY]) / years]])
            shares.append(history.share_as_fast(summary, *period).item())
    return {"periods": len(shares)} | {cut: float(np.mean(np.array(shares) <= cut)) for cut in (0.5, 0.35, 0.15)}


def graded_goals():
    """Goals of 0.25 to 3 points of modern use a year for 5, 10 and 15 years, from each latest survey since 2010."""
    for country in sorted({survey["country"] for survey in track20(ANY, MODERN)}):
        by_year = {int(s["year"]): s for s in track20(ANY, MODERN) if s["country"] == country}
        *earlier, latest = ({"year": year, ANY: s[ANY], MODERN: s[MODERN]} for year, s in by_year.items())
        goals = [
            {"name": f"{years} {pace}", MODERN: latest[MODERN] + years * pace, "year": latest["year"] + years}
            for years, pace in itertools.product((5, 10, 15), np.arange(0.25, 3.1, 0.25).tolist())
            if latest[ANY] + years * pace < 95
        ]
        if latest["year"] >= 2010 and goals:
            # The TFR bears on neither the grade nor the chance.
            plan = {"country": country, "baseline": latest | {"tfr": 4}, "survey": earlier, "goal": goals}
            for goal in projector.run(projector.load(plan)).to_dict()["goals"]:
                yield goal | {"country": country}


def contradictions():
    goals, highest = list(graded_goals()), fitted_history().pace.highest_prevalence_pct
    usual = [goal for goal in goals if goal["pace_grade"] == "usual"]
    rare = [goal for goal in goals if goal["pace_grade"] in ("rare", "unprecedented")]
    likely = [goal for goal in rare if goal["chance_on_trend"] > 0.5]
    return {
        "countries": len({goal["country"] for goal in goals}),
        "goals": len(goals),
        "usual": len(usual),
        "usual_but_unlikely": sum(goal["chance_on_trend"] < 0.15 for goal in usual),
        "rare": len(rare),
        "rare_but_likely": len(likely),
        "of_which_above_the_highest": sum(goal[ANY] > highest for goal in likely),
    }


def show(title, figures):
    print(f"{title}: " + ", ".join(f"{name} {round(value, 3):g}" for name, value in figures.items()), flush=True)


if __name__ == "__main__":
    show("Unmet need", unmet_need())
    show("In union at 15-19", teenage_unions())
    show("Modern use", modern_use())
    show("Modern use since 2008", modern_use(2008))
    show("Paces matched since 2010, in Track20", paces_matched(track20(ANY)))
    show("Paces matched since 2010, in the table of DHS", paces_matched(dhs(EXTENDED)))
    show("Grades against chances", contradictions())
    show("Levels of use reached", levels_of_use_reached())
    show("Levels of use reached since 2008", levels_of_use_reached(2008))
    for region, flag in {"in sub-Saharan Africa": 1, "elsewhere": 0}.items():
        show(f"Levels of use reached since 2008, {region}", levels_of_use_reached(2008, flag))
    for with_earlier, keys in itertools.product((False, True), ((UNMET, "in_union_pct"), (UNMET,), ())):
        known = ", ".join(["earlier surveys" if with_earlier else "one survey", *keys])
        show(f"Levels of the TFR reached, from {known}", levels_of_tfr_reached(with_earlier, keys))
    show("Levels of the TFR reached since 2008", levels_of_tfr_reached(True, (UNMET,), 2008))
