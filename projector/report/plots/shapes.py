"""Outlines in longitude and latitude, made ready for a flat page; and the plotnine layer that fills them."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, ClassVar

import numpy as np
import plotnine as p9
from matplotlib.collections import PathCollection
from matplotlib.path import Path
from plotnine.geoms.geom import geom

from projector.model.arrays import Array
from projector.sources.boundaries import Shape

_STEPS_ACROSS = 1000  # points closer than the map's length over this would not show


def flattened(shapes: Sequence[Shape]) -> list[Path]:
    """A degree of longitude is shortened as at the middle latitude, so that proportions are true there."""
    points = np.concatenate([polygon[0] for shape in shapes for polygon in shape])
    crosses_180 = np.ptp(points[:, 0] % 360) < np.ptp(points[:, 0]) - 1  # as Fiji does
    scale = np.array([np.cos(np.radians((points[:, 1].min() + points[:, 1].max()) / 2)), 1])

    def flat(ring: Array) -> Array:
        return np.asarray((np.column_stack([ring[:, 0] % 360, ring[:, 1]]) if crosses_180 else ring) * scale)

    step = max(float(np.ptp(flat(points), axis=0).max()), 1e-9) / _STEPS_ACROSS
    return [
        Path.make_compound_path(
            *(_ring(flat(ring), step, n > 0) for polygon in shape for n, ring in enumerate(polygon))
        )
        for shape in shapes
    ]


def _ring(points: Array, step: float, is_hole: bool) -> Path:
    """Thinned on one grid, so that neighbours still meet. A hole must run the other way round to stay empty."""
    cells = np.round(points / step)
    kept = points[np.append(True, (cells[1:] != cells[:-1]).any(axis=1))]
    if len(kept) < 4:  # a small island
        kept = points[:: len(points) // 8 + 1]
    if (_twice_the_area(kept) < 0) != is_hole:
        kept = kept[::-1]
    return Path(np.vstack([kept, kept[:1]]), closed=True)


def _twice_the_area(points: Array) -> float:
    x, y = (points - points[0]).T
    return float(x[:-1] @ y[1:] - x[1:] @ y[:-1])


def inside_point(path: Path) -> tuple[float, float]:
    """For a label: the middle of the widest stretch of land, along a few lines across its largest piece."""
    rings = [np.asarray(ring, float) for ring in path.to_polygons()]
    largest = max(rings, key=_twice_the_area)
    (left, bottom), (right, top) = largest.min(axis=0), largest.max(axis=0)
    best = 0.0, (left + right) / 2, (bottom + top) / 2
    for share, weight in ((0.5, 1), (0.4, 0.9), (0.6, 0.9), (0.25, 0.7), (0.75, 0.7)):
        y = bottom + share * (top - bottom)
        edges = [(a, b) for ring in rings for a, b in pairwise(ring) if (a[1] > y) != (b[1] > y)]
        crossings = sorted(a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1]) for a, b in edges)
        for start, end in zip(crossings[::2], crossings[1::2], strict=False):
            best = max(best, (weight * (end - start), (start + end) / 2, y))
    return float(best[1]), float(best[2])


class geom_shape(geom):
    """Fills each row's `shape`, which is a position in `paths`. plotnine's own polygons can have no holes."""

    REQUIRED_AES: ClassVar[set[str]] = {"shape_number"}  # type: ignore[misc]
    DEFAULT_AES: ClassVar[dict[str, Any]] = {**p9.geom_polygon.DEFAULT_AES, "color": "#333333", "size": 0.15}  # type: ignore[misc]
    DEFAULT_PARAMS: ClassVar[dict[str, Any]] = {  # type: ignore[misc]
        "stat": "identity", "position": "identity", "na_rm": False, "paths": (), "hatched": "",
    }  # fmt: skip
    draw_legend = staticmethod(p9.geom_polygon.draw_legend)

    def draw_panel(self, data: Any, panel_params: Any, coord: Any, ax: Any) -> None:
        is_hatched = data["fill"] == self.params["hatched"]
        for rows, hatch in ((data[is_hatched], "/////"), (data[~is_hatched], None)):
            if len(rows):
                # Each is drawn with its edge and then without, which hides the lines between a region's districts.
                rows = rows.loc[rows.index.repeat(2)]
                paths = [self.params["paths"][int(number)] for number in rows["shape_number"]]
                widths = [4.5 * rows["size"].iloc[0], 0]
                look = {"edgecolors": list(rows["color"]), "linewidths": widths, "hatch": hatch}
                shapes = PathCollection(paths, facecolors=list(rows["fill"]), zorder=self.params["zorder"], **look)
                shapes.set(transform=ax.transData, snap=False)
                ax.add_collection(shapes, autolim=False)
