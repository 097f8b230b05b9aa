"""Pictures of points and surveys. The figures are matplotlib's, and need no display."""

from .maps import map_figure
from .points import point_figure
from .report import report_html

__all__ = ["map_figure", "point_figure", "report_html"]
