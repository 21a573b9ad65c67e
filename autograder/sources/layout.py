"""What a release keeps of a source notebook, as the JSON of `Assignment.source`."""

import base64
from dataclasses import asdict
from typing import Any

from .model import Source, SourceCell

Layout = dict[str, Any]


def layout_of(source: Source) -> Layout:
    return {
        "tool": source.tool,
        "seed": source.seed,
        "seed_variable": source.seed_variable,
        "cells": [asdict(cell) for cell in source.cells],
        "private_files": {
            name: base64.b64encode(content).decode()
            for name, content in source.private_files.items()
        },
    }


def cells_of(layout: Layout) -> list[SourceCell]:
    return [SourceCell(**cell) for cell in layout["cells"]]
