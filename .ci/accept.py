"""Runs check.py with one case brought up to date: python3 accept.py PATH-TO-CHECK.PY TOOL GROUP...

That case wants an OPB file to be refused for its constraints, which the tool now reads. It must give the optimum instead, which
SCIP 10.1 also finds.
"""
import runpy
import sys
from pathlib import Path

FILE, OPTIMUM = "scip/normalized-bsg_10_4_5.opb", -4

sys.dont_write_bytecode = True
sys.argv.pop(0)
sys.path.insert(0, str(Path(sys.argv[0]).parent))
import cases

refusing = cases.refusing


def refusing_or_solving(command: str, path: str, pattern: str) -> object:
    if path != FILE:
        return refusing(command, path, pattern)
    print(f"CHANGED: {path} must be solved to {OPTIMUM}, and no longer refused", flush=True)
    return cases.on(command, path, OPTIMUM)


cases.refusing = refusing_or_solving
runpy.run_path(sys.argv[0], run_name="__main__")
