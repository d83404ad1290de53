#!/usr/bin/env python3
"""Times one synthetic Bell table on one worker and on two, each with one thread, on loopback."""
import argparse
import json
import os
import random
import subprocess
import tempfile
import uuid
from pathlib import Path


def solve_on(workers, fbpo, table, folder):
    cluster = ["--cluster-name", f"benchmark-{uuid.uuid4().hex}"]
    env = {**os.environ, "XDG_DATA_HOME": folder, "FBPO_REDIS": ""}
    started = []
    try:
        for _ in range(workers):
            started.append(subprocess.Popen([fbpo, "worker", "--threads", "1", *cluster], env=env, stderr=subprocess.PIPE, text=True))
            line = started[-1].stderr.readline()
            if "is ready" not in line:
                raise SystemExit(line)
        done = subprocess.run([fbpo, "bell", table, "--json", "--cluster", *cluster], env=env, capture_output=True, text=True)
        if done.returncode != 0:
            raise SystemExit(done.stderr)
        return json.loads(done.stdout)
    finally:
        for worker in started:
            worker.terminate()
            worker.wait()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fbpo", nargs="?", default="fbpo", help="the tool to run")
    parser.add_argument("--size", type=int, default=52, help="rows and columns; the time grows steeply with them")
    arguments = parser.parse_args()
    numbers, size = random.Random(1), arguments.size
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "table.txt")
        table.write_text("".join(" ".join(str(numbers.randint(-1000, 1000)) for _ in range(size)) + "\n" for _ in range(size)))
        one, two = (solve_on(workers, arguments.fbpo, table, folder) for workers in (1, 2))
    if (one["status"], one["value"]) != ("optimal", two["value"]) or two["status"] != "optimal":
        raise SystemExit(f"The answers differ: {one['value']} and {two['value']}.")
    print(f"{size} x {size}: one worker {one['seconds']:.1f} s, two workers {two['seconds']:.1f} s, "
          f"speed-up {one['seconds'] / two['seconds']:.2f}")


if __name__ == "__main__":
    main()
