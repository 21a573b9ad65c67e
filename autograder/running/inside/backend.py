"""A matplotlib backend that, like Jupyter's, forgets figures once shown, but draws nothing."""

from typing import Any

from matplotlib._pylab_helpers import Gcf
from matplotlib.backends.backend_agg import FigureCanvasAgg

FigureCanvas = FigureCanvasAgg


def show(*args: Any, **kwargs: Any) -> None:
    Gcf.destroy_all()
