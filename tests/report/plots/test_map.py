"""Boundaries as they are published, and the map that is drawn from them."""

import json
import math
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from pytest import approx

import projector
from brief_checks import pages
from projector.report.charts.area_map import NO_FIGURE, area_map
from projector.report.plots.saving import laid_out
from projector.sources import boundaries
from support import shared


def square(x, y, side=1):
    return [[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]


def feature(properties, *polygons):
    return {"type": "Feature", "properties": properties, "geometry": {"type": "MultiPolygon", "coordinates": polygons}}


def collection(*features, **more):
    return json.dumps({"type": "FeatureCollection", "features": features, **more})


TABLE = "place,tfr,prevalence_pct\nRing,5,12\nEast,2.5,58\n"
THREE = collection(
    feature({"name": "Ring"}, [square(30, 58, 4), square(31, 59, 2)], [square(37, 61)]),
    feature({"name": "East"}, [square(34, 58, 2)]),
    feature({"name": "Far"}, [square(36, 58, 2)]),
)


@pytest.fixture
def mapped(write):
    def mapped(shapes=THREE, table=TABLE, name="b.geojson", goal=True, **settings):
        files = {"table": str(write(table, "areas.csv")), "boundaries": str(write(shapes, name))}
        plan = {"baseline": {"year": 2022, "effectiveness": 0.9}, "areas": files | settings}
        return projector.run_areas(plan | ({"goal": [{"tfr": 3, "aim": "at_most", "year": 2030}]} if goal else {}))

    return mapped


def drawn(results):
    """The colour of each map at a longitude and latitude, where a degree of longitude is half one of latitude."""
    figure = laid_out(projector.plots(results)["map"])
    FigureCanvasAgg(figure).draw()
    pixels = np.asarray(figure.canvas.buffer_rgba())

    def position(panel, x, y):
        return figure.axes[panel].transData.transform((x / 2, y))

    def colour(panel, x, y):
        column, row = position(panel, x, y)
        return to_hex(pixels[len(pixels) - round(row), round(column), :3] / 255).upper()

    return position, colour


def test_holes_islands_and_proportions(mapped):
    results = mapped()
    chart, (position, colour) = area_map(results), drawn(results)
    ring = chart.now.colours[chart.now.classes["Ring"]]
    assert colour(0, 30.5, 58.3) == colour(0, 37.5, 61.2) == ring != colour(0, 35, 58.3)
    assert colour(0, 32, 59.3) == "#FFFFFF", "the hole is empty"
    width, height = position(0, 34, 62) - position(0, 30, 58)
    assert width / height == approx(math.cos(math.radians(60)), rel=0.01)
    assert NO_FIGURE in {colour(0, 36.5 + n / 20, 58.5) for n in range(20)}


def test_the_classes_hold_the_figures_and_darken_with_them(mapped):
    chart = area_map(mapped())
    needed = 100 * (1 - 3 / 5 * (1 - 1.08 * 0.9 * 0.12)) / (1.08 * 0.9) - 12
    for label, value in (
        (chart.now.classes["Ring"], 12),
        (chart.now.classes["East"], 58),
        (chart.change.classes["Ring"], needed),
    ):
        low, high = map(float, label.split(" to "))
        assert low <= value <= high
    assert chart.change.classes["East"] == "no change"
    for panel in (chart.now, chart.change):
        greys = [
            np.dot([int(own[n : n + 2], 16) for n in (1, 3, 5)], [0.3, 0.59, 0.11]) for own in panel.colours.values()
        ]
        assert all(lighter - darker > 10 for lighter, darker in pairwise(greys))


def test_a_country_that_crosses_the_date_line_stays_together(mapped):
    shapes = collection(
        feature({"name": "Ring"}, [square(178, -17, 2)]), feature({"name": "East"}, [square(-180, -17)])
    )
    axes = laid_out(projector.plots(mapped(shapes))["map"]).axes[0]
    assert np.ptp(axes.get_xlim()) < 6


@pytest.mark.parametrize(
    "properties",
    [
        lambda name, n: {"ADM0_EN": "X", "ADM1_EN": "R", "ADM2_EN": name, "ADM2_PCODE": f"X{n}", "Shape_Area": 1.5},
        lambda name, n: {"adm1_name": name, "adm1_pcode": f"X{n}", "adm0_name": "East"},
        lambda name, n: {
            "shapeName": name,
            "shapeID": f"{n}B",
            "shapeISO": "",
            "shapeGroup": "XXX",
            "shapeType": "ADM1",
        },
        lambda name, n: {
            "DHSREGEN": name,
            "DHSREGFR": f"Autre {n}",
            "REG_ID": f"R{n}",
            "LEVELRNK": 1,
            "CNTRYNAMEE": "X",
        },
        lambda name, n: {"NAME_0": "X", "NAME_1": name.upper(), "GID_1": f"X.{n}"},
        lambda name, n: {"Wilaya": name, "OBJECTID": n},
    ],
    ids=["HDX", "newer HDX", "geoBoundaries", "DHS", "GADM", "other"],
)
def test_each_publishers_names(mapped, properties):
    features = [feature(properties(name, n), [square(n, 0)]) for n, name in enumerate(["East", "Ring"])]
    outlines = mapped(collection(*features)).outlines
    assert {place: shape[0][0][0, 0] for place, shape in outlines.by_place.items()} == {"East": 0, "Ring": 1}


DISTRICTS = collection(
    *(
        feature({"ADM1_EN": region, "ADM2_EN": name}, [square(n, 0)])
        for n, (region, name) in enumerate([("Ring", "Ring"), ("Ring", "New"), ("East", "New")])
    )
)


def test_districts_make_up_regions_and_namesakes_go_by_parent(mapped):
    assert {place: len(shape) for place, shape in mapped(DISTRICTS).outlines.by_place.items()} == {"Ring": 2, "East": 1}
    outlines = mapped(DISTRICTS, "place,parent,tfr,prevalence_pct\nNew,East,4,9\nNew,Ring,4,9\n").outlines
    assert {place: shape[0][0][0, 0] for place, shape in outlines.by_place.items()} == {
        "New (East)": 2,
        "New (Ring)": 1,
    }
    assert len(outlines.others) == 1


def test_a_name_that_does_not_join_says_what_to_do(mapped):
    table = TABLE.replace("East", "Eastt")
    assert 'names = { "Eastt" = "East" }' in mapped(table=table).warnings[0]
    assert list(mapped(table=table, names={"Eastt": "East"}).outlines.by_place) == ["Ring", "Eastt"]
    with pytest.raises(projector.InputError, match=r'other places in b\.geojson are "Ring", "East" and "Far"'):
        mapped(table="place,tfr,prevalence_pct\nNowhere,4,9\n")


@pytest.mark.parametrize(
    ("content", "name", "cause"),
    [
        (collection(feature({}, [square(5e5, 8e6, 1e4)])), "b.geojson", "not in longitude and latitude.*EPSG:4326"),
        (collection(crs={"properties": {"name": "urn:ogc:def:crs:EPSG::32736"}}), "b.json", "but in EPSG::32736"),
        (b"\0\0\x27\x0a" + bytes(96), "b.shp", "shapefile.*Convert it"),
        (b"PK\x03\x04", "b.zip", "shapefile"),
        (THREE[:-40], "b.geojson", "cut short"),
        ('{"type": "Topology"}', "b.json", "not a GeoJSON collection"),
        (collection({"geometry": {"type": "Point", "coordinates": [1, 2]}}), "b.json", "no polygons"),
        (collection(feature({}, [[[1, "x"], [2, 2], [3, 1]]])), "b.json", "not pairs of numbers"),
        (collection(feature({}, [[[1, math.nan], [2, 2], [3, 1]]])), "b.json", "not pairs of numbers"),
        ("[" * 100_000, "b.json", "limit of 20 levels"),
        ("[]," * (boundaries.MAX_POINTS + 1), "b.json", "limit of 5,000,000 points"),
    ],
    ids=range(11),
)
def test_boundaries_that_cannot_be_used(mapped, content, name, cause):
    with pytest.raises(projector.InputError, match=f"{name}: .*{cause}"):
        mapped(content, name=name)


def test_a_name_stays_text(mapped):
    name = r"$\frac<b>=1+1$"
    results = mapped(THREE.replace('"Ring"', json.dumps(name)), TABLE.replace("Ring", name), goal=False)
    projector.brief(results, "b.html")
    assert name in [text.get_text() for text in laid_out(projector.plots(results)["map"]).axes[0].texts]
    assert "<b>=1" not in Path("b.html").read_text(encoding="utf-8")


def test_malawis_districts(mapped):
    text = shared("data/boundaries/malawi_naomi_demo.geojson").read_text(encoding="utf-8")
    districts = [own for own in json.loads(text)["features"] if own["properties"]["area_level"] == 3]
    names = [own["properties"]["area_name"] for own in districts]
    results = mapped(
        text, "place,tfr,prevalence_pct\n" + "".join(f"{name},4,{30 + n}\n" for n, name in enumerate(names))
    )
    assert list(results.outlines.by_place) == names and len(names) == 28 and not results.outlines.others
    assert len(results.outlines.by_place["Lilongwe"][0]) == 1, "the level below has a hole for the city"
    assert "The boundaries are the user's own" in " ".join(pages(results))


def test_a_region_that_is_made_of_districts_has_no_lines_inside(mapped):
    districts = (("Ring", "A", 30), ("Ring", "B", 34), ("East", "C", 38))
    shapes = collection(*(feature({"ADM1_EN": a, "ADM2_EN": b}, [square(x, 58, 4)]) for a, b, x in districts))
    results = mapped(shapes)
    chart, (_, colour) = area_map(results), drawn(results)
    fills = {chart.now.colours[own] for own in chart.now.classes.values()}
    inside, between = ({colour(0, x + n / 100, 58.5) for n in range(-20, 21)} for x in (34, 38))
    assert inside == {chart.now.colours[chart.now.classes["Ring"]]}
    assert between - fills, "a line still parts the two regions"
