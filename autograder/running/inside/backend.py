"""A matplotlib backend that, like Jupyter's, forgets figures once shown, but draws nothing."""

from collections.abc import Callable
from typing import Any

from matplotlib._pylab_helpers import Gcf
from matplotlib.backends.backend_agg import FigureCanvasAgg

FigureCanvas = FigureCanvasAgg
before_show: list[Callable[[], None]] = []
keeps_figures: Callable[[], bool] = bool


def show(*args: Any, **kwargs: Any) -> None:
    for notice in before_show:
        notice()
    if not keeps_figures():
        Gcf.destroy_all()
