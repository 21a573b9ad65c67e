#!/usr/bin/env bash
# Gradescope runs this once, to build its image. The system's Python is left as it is.
set -euo pipefail
source_folder="$(cd "$(dirname "$0")" && pwd)"
venv="$source_folder/../venv"

if ! python3 -c "import ensurepip" 2>/dev/null; then
    apt-get update
    DEBIAN_FRONTEND=noninteractive apt-get install -y python3 python3-venv
fi
[ -x "$venv/bin/python" ] || python3 -m venv "$venv"
"$venv/bin/python" -m pip install --quiet --requirement "$source_folder/requirements.txt"
# Build matplotlib's font cache now, not for every submission.
MPLCONFIGDIR="$venv/cache/leslie-autograder/matplotlib" "$venv/bin/python" -c "import matplotlib.pyplot"
