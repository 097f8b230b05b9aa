"""What the pictures share."""

from matplotlib.figure import Figure

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY = COLOURS = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#CC79A7",
    "#E69F00",
    "#56B4E9",
)


def titled_figure(title: str, width: float, height: float) -> Figure:
    """An empty figure, sized in inches. The title may be a user's text, and is never TeX."""
    figure = Figure(figsize=(width, height), layout="constrained")
    if title:
        figure.suptitle(title.replace("$", r"\$"), wrap=True)
    return figure
