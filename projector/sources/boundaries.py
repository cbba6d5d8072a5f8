"""Boundaries from a GeoJSON file, as HDX, geoBoundaries and the DHS give them (RFC 7946)."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from projector.language import marked, t
from projector.model.arrays import Array
from projector.problems import InputError
from projector.sources.places import Gazetteer, Place, place_key
from projector.sources.text import decode, read_bytes

MAX_MEGABYTES, MAX_POINTS, MAX_FEATURES, MAX_NESTING = 200, 5_000_000, 50_000, 20
Polygon = list[Array]  # its outline and then its holes, each with the axes (point, longitude or latitude)
Shape = list[Polygon]

_STRING = re.compile(rb'"(?:[^"\\]|\\.)*+"')
_CONVERT = marked("Convert it to GeoJSON in WGS 84 (EPSG:4326), with QGIS or mapshaper, or download that format.")
_PROJECTED = re.compile(r"EPSG:+(3857|900913|3395|32[67]\d\d)\b")
# The names of properties, in lower case. The first two are for one administrative level, which they give.
_NAME_AT = re.compile(r"adm(?:in)?_?(\d)_?(?:name|en|fr|es|pt|ar|ref|alt)\w*|(?:var|nl_)?name_(\d)")
_CODE_AT = re.compile(r"adm(?:in)?_?(\d)_?p?code|(?:gid|hasc|id)_(\d)")
_NAME = re.compile(r"shapename|dhsreg(en|fr|sp)|regname|(area_?)?name|nom|nombre|nome")
_CODE = re.compile(r"shape(id|iso)|reg_id|area_id|p?code|id")
_PARENT, _LEVEL = re.compile(r"parent(_area)?(_?id)?"), re.compile(r"(area_|admin_?)?level|levelrnk|shapetype")


@dataclass(frozen=True)
class Boundaries:
    places: Gazetteer
    shapes: dict[Place, Shape]

    def shape_of(self, *places: Place) -> Shape:
        """A place with no outline of its own has those of its parts."""
        return [own for place in places for own in self.shapes.get(place) or self.shape_of(*place.parts)]


def read_boundaries(path: Path, names: Sequence[str]) -> Boundaries:
    """`names` are those of the areas, which show the property to read if none has a usual name."""
    features = _features(path)
    try:
        shapes = [list(_polygons(feature.get("geometry"))) for feature in features]
    except (TypeError, ValueError, KeyError, OverflowError):
        raise InputError(path, t("has a polygon whose coordinates are not pairs of numbers.")) from None
    rings = [ring for shape in shapes for polygon in shape for ring in polygon]
    if not rings:
        raise InputError(path, t("has no polygons. A map needs the outlines of areas, and not points or lines."))
    furthest = np.max([np.abs(ring).max(axis=0) for ring in rings], axis=0)
    if not (furthest[0] <= 360.001 and furthest[1] <= 90.001):
        template = marked("is not in longitude and latitude: its coordinates reach {x:,.0f} and {y:,.0f}. {advice}")
        raise InputError(path, t(template, x=furthest[0], y=furthest[1], advice=t(_CONVERT)))
    drawn = [(n, _texts(features[n]), shape) for n, shape in enumerate(shapes) if shape]
    return _placed(drawn, _name_keys([texts for _, texts, _ in drawn], names))


def _features(path: Path) -> list[dict[str, Any]]:
    is_shapefile = path.suffix.lower() in (".shp", ".dbf", ".shx")
    if is_shapefile or (data := read_bytes(path, MAX_MEGABYTES)).startswith((b"\0\0\x27\x0a", b"PK\x03\x04")):
        template = marked("is a shapefile or a zip, and only GeoJSON is read. {advice}")
        raise InputError(path, t(template, advice=t(_CONVERT)))
    _check_size(data, path)
    try:
        document = json.loads(decode(data, path))
    except ValueError:
        raise InputError(path, t("is cut short, or is not GeoJSON. {advice}", advice=t(_CONVERT))) from None
    kind = document.get("type") if isinstance(document, dict) else None
    features = [document] if kind == "Feature" else document.get("features") if kind == "FeatureCollection" else None
    if not isinstance(features, list) or not all(isinstance(feature, dict) for feature in features):
        raise InputError(path, t("is JSON, but is not a GeoJSON collection of features. {advice}", advice=t(_CONVERT)))
    if len(features) > MAX_FEATURES:
        template = marked("has {count:,} features; the limit is {limit:,}. Take the file of a broader level.")
        raise InputError(path, t(template, count=len(features), limit=MAX_FEATURES))
    if system := _PROJECTED.search(str(document.get("crs"))):
        raise InputError(
            path, t("is not in longitude and latitude, but in {system}. {advice}", system=system[0], advice=t(_CONVERT))
        )
    return features


def _check_size(data: bytes, path: Path) -> None:
    """Before it is parsed, which takes far longer."""
    if data.count(b"[") > MAX_POINTS:
        template = marked("has more than the limit of {limit:,} points. Simplify it, or take a simplified edition.")
        raise InputError(path, t(template, limit=MAX_POINTS))
    if data.count(b"{") > 10 * MAX_FEATURES:
        raise InputError(path, t("has more than the limit of {limit:,} features.", limit=MAX_FEATURES))
    others = bytes(set(range(256)) - set(b"[]{}"))
    brackets = np.frombuffer(_STRING.sub(b"", data).translate(None, others), np.uint8)
    if np.where(np.isin(brackets, list(b"[{")), 1, -1).cumsum().max(initial=0) > MAX_NESTING:
        raise InputError(path, t("is nested more than the limit of {limit} levels deep.", limit=MAX_NESTING))


def _polygons(geometry: Any) -> Iterator[Polygon]:
    kind = geometry.get("type") if isinstance(geometry, dict) else None
    if kind == "GeometryCollection":
        yield from (polygon for own in geometry["geometries"] for polygon in _polygons(own))
    elif kind in ("Polygon", "MultiPolygon"):
        for rings in [geometry["coordinates"]] if kind == "Polygon" else geometry["coordinates"]:
            if rings and len(rings[0]) > 2:
                yield [_points(ring) for ring in rings if len(ring) > 2]


def _points(ring: list[list[float]]) -> Array:
    points = np.array(ring if len(set(map(len, ring))) == 1 else [point[:2] for point in ring], float)
    if points.ndim != 2 or points.shape[1] < 2 or not np.isfinite(points[:, :2]).all():
        raise ValueError
    return points[:, :2]


def _texts(feature: Mapping[str, Any]) -> dict[str, str]:
    properties = feature.get("properties")
    items = {"id": feature.get("id"), **(properties if isinstance(properties, dict) else {})}.items()
    texts = {
        key.lower(): " ".join(str(value)[:200].split()) for key, value in items if isinstance(value, str | int | float)
    }
    return {key: text.removesuffix(".0") for key, text in texts.items() if text not in ("", "NA", "NULL", "None")}


def _name_keys(features: list[dict[str, str]], names: Sequence[str]) -> list[str]:
    """The properties that name a feature itself: the usual ones, and whichever has most of the areas' names."""
    wanted = set(map(place_key, names))
    pairs = {(key, text) for own in features for key, text in own.items() if not text.isdigit()}
    keys = dict.fromkeys(key for own in features for key in own)
    matches = Counter(key for key, text in sorted(pairs) if place_key(text) in wanted and not _PARENT.fullmatch(key))
    usual = [key for key in keys if _NAME.fullmatch(key)]
    best = max(matches, key=lambda key: (matches[key], bool(key in usual or _NAME_AT.fullmatch(key))), default="")
    if best and not _NAME_AT.fullmatch(best):
        return list(dict.fromkeys([best, *usual]))
    if usual or any(map(_NAME_AT.fullmatch, keys)):
        return usual
    return [key for key, _ in Counter(key for key, _ in sorted(pairs)).most_common(1)]  # to offer in a message


def _by_level(texts: Mapping[str, str], pattern: re.Pattern[str]) -> dict[int, list[str]]:
    found: dict[int, list[str]] = {}
    for key, text in texts.items():
        if match := pattern.fullmatch(key):
            found.setdefault(int(match[1] or match[2]), []).append(text)
    return dict(sorted(found.items()))


def _placed(features: list[tuple[int, dict[str, str], Shape]], name_keys: list[str]) -> Boundaries:
    places, shapes, times = Gazetteer(), dict[Place, Shape](), Counter[object]()
    parents: dict[Place, str] = {}
    for number, texts, shape in features:
        names, codes, place = _by_level(texts, _NAME_AT), _by_level(texts, _CODE_AT), places.whole
        own_names, own_codes = [texts[key] for key in name_keys if key in texts], list[str]()
        steps = [(names[level], codes.get(level, [])) for level in names]
        if steps and not (own_names and len(steps) == 1 and 0 in names):
            last, own_codes = steps.pop()
            own_names = [*last, *own_names]
        for known_as, coded in steps:
            place = places.part_of(place, known_as[0])
            place.other_names, place.codes = tuple(known_as[1:]), tuple(coded)
        own_codes = [*own_codes, *(text for key, text in texts.items() if _CODE.fullmatch(key))]
        name = next(iter(own_names), "?")
        times[key := (place, place_key(name))] += 1
        # Features with one name and one code are pieces of one place.
        same = (own for own in place.parts if times[key] > 1 and own_codes and own.codes == tuple(own_codes))
        place = next(same, None) or places.part_of(place, name, times[key] - 1)
        place.other_names, place.codes = tuple(own_names[1:]), tuple(own_codes)
        level = next((re.sub(r"\D", "", text) for key, text in texts.items() if _LEVEL.fullmatch(key)), "")
        place.stated_level = int(level[:3]) if level and not steps else None
        place.mark = f"feature {number + 1}"
        shapes.setdefault(place, []).extend(shape)
        parents[place] = next((text for key, text in texts.items() if _PARENT.fullmatch(key)), "")
    _under_their_parents(places, parents)
    return Boundaries(places, shapes)


def _under_their_parents(places: Gazetteer, parents: Mapping[Place, str]) -> None:
    """Where a feature gives its parent's code."""
    coded = {code: place for place in parents for code in place.codes}
    for place, code in parents.items():
        above = coded.get(code)
        if above and place.parent is places.whole and place not in above.lineage and len(above.lineage) < MAX_NESTING:
            place.parent = above
            above.parts.append(place)
    places.whole.parts = [place for place in places.whole.parts if place.parent is places.whole]
