"""What each way of projecting predicted, against what the later survey found."""

import plotnine as p9
import polars as pl

from projector.analysis.hindcast import Hindcast
from projector.report.charts.colours import BLUE, MUTED
from projector.report.plots import style
from projector.report.text.tables import HINDCAST_LABELS, hindcast_sentence


def hindcast_plots(result: Hindcast) -> dict[str, p9.ggplot]:
    panels = {name: f"{label}: error {result.scores[name]['rmse']:.2f}" for name, label in HINDCAST_LABELS.items()}
    points = pl.concat(
        result.pairs.select(observed="to_tfr", predicted=f"tfr_{name}", panel=pl.lit(panel))
        for name, panel in panels.items()
    )
    values = [*points["observed"], *points["predicted"]]
    limits = (min(values) - 0.2, max(values) + 0.2)
    plot = p9.ggplot(style.pandas_frame(points, panel=list(panels.values())), p9.aes("predicted", "observed"))
    plot += [
        p9.geom_abline(slope=1, intercept=0, color=MUTED, linetype="dashed"),
        p9.geom_point(color=BLUE, size=1.3, alpha=0.5, stroke=0),
        p9.facet_wrap("panel", ncol=2),
        p9.coord_cartesian(limits, limits),
        p9.labs(
            x="TFR projected from the earlier survey (births per woman)", y="TFR in the later survey (births per woman)"
        ),
    ]
    subtitle = "Each point is a pair of surveys. On the dashed line, the projection is exact."
    credit = style.credit(result.path.name, "bongaarts-1983")
    return {"hindcast": style.framed(plot, hindcast_sentence(result), subtitle, credit, 5.8)}
