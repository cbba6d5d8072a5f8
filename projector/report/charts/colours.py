"""The colours of every chart."""

INK, MUTED, GRID = "#222222", "#666666", "#E4E4E4"

# Okabe and Ito's colours without the yellow, then some of Paul Tol's; both sets are made for colour-blind readers.
PALETTE = (
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9",
    "#332288", "#882255", "#999933", "#117733", "#AA4499", "#44AA99",
)  # fmt: skip
BLUE, VERMILION, ORANGE, NEUTRAL = PALETTE[0], PALETTE[1], PALETTE[4], "#999999"

_LIGHTEST_TEXT = 0.18  # relative luminance, which gives WCAG 2's contrast of 4.5 against white


def for_text(colour: str) -> str:
    """The same hue, darkened until small print in it can be read."""
    channels = [int(colour[n : n + 2], 16) / 255 for n in (1, 3, 5)]
    luminance = sum(weight * value**2.2 for weight, value in zip((0.2126, 0.7152, 0.0722), channels, strict=True))
    factor = (_LIGHTEST_TEXT / max(luminance, _LIGHTEST_TEXT)) ** (1 / 2.2)
    return "#" + "".join(f"{int(255 * value * factor):02X}" for value in channels)
