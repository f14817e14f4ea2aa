"""Every benchmark, as one Markdown table. It exits 1 if a bar is missed."""

import compileall
import subprocess
import sys
from pathlib import Path

import ledcalc

# An installer compiles the package; an editable install may have no bytecode yet.
compileall.compile_dir(Path(ledcalc.__file__).parent, quiet=1)
print("| Work | Measured | Bar |\n|---|---|---|", flush=True)
# A process each, so that one's memory is not counted against the next.
statuses = [
    subprocess.call([sys.executable, Path(__file__).with_name(f"{name}.py")])
    for name in sys.argv[1:]
    or ("startup", "batch", "studies", "boards", "captures", "report", "library")
]
sys.exit(any(statuses))
