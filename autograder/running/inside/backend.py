"""A matplotlib backend that, like Jupyter's, forgets figures once shown, but draws nothing."""

from collections.abc import Callable
from typing import Any

from matplotlib._pylab_helpers import Gcf
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from . import spare_figure

FigureCanvas = FigureCanvasAgg
before_show: list[Callable[[], None]] = []
keeps_figures: Callable[[], bool] = bool


def new_figure_manager(number: int, *args: Any, FigureClass: Any = Figure, **options: Any) -> Any:
    spare = None if args else spare_figure.take(FigureClass, options)
    return FigureCanvas.new_manager(spare or FigureClass(*args, **options), number)


def new_figure_manager_given_figure(number: int, figure: Figure) -> Any:
    return FigureCanvas.new_manager(figure, number)


def draw_if_interactive() -> None:
    """Nothing is drawn."""


def show(*args: Any, **kwargs: Any) -> None:
    for notice in before_show:
        notice()
    if not keeps_figures():
        Gcf.destroy_all()
