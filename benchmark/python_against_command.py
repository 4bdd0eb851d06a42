"""Times the command and the Python package in turn on one core, and prints the ratio of their event rates.

Usage: python benchmark/python_against_command.py [PATH_TO_DIBOSON], with the package installed. The events are
at the parton level, with all parallel weights. Set-up is not timed.
"""

import json
import statistics
import subprocess
import sys
import time

import diboson

ROUNDS = 7
EVENTS = 400_000
BATCH = 10_000


def command_rate(program: str) -> float:
    command = [program, "run", "--parton-level", "--threads", "1", "-n", str(EVENTS), "--json", "-"]
    summary = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    return float(summary["events"] / summary["seconds"]["generation"])


def python_rate(generator: diboson.Generator, particles: bool) -> float:
    start, delivered = time.perf_counter(), 0
    while delivered < EVENTS:
        events = generator.events(BATCH, particles=particles)
        delivered += len(events.particles.offsets) - 1 if particles else len(events.hard.ids)
    return delivered / (time.perf_counter() - start)


def main() -> None:
    program = sys.argv[1] if len(sys.argv) > 1 else "target/release/diboson"
    generator = diboson.Generator(parton_level=True, threads=1)
    print(f"{'events per second':30}{'Python':>10}{'command':>10}{'ratio':>8}")
    for name, particles in [("weights and hard process", False), ("weights and event records", True)]:
        rates = [(python_rate(generator, particles), command_rate(program)) for _ in range(ROUNDS)]
        python, command = (statistics.median(side) for side in zip(*rates, strict=True))
        ratio = statistics.median(first / second for first, second in rates)
        print(f"{name:30}{python:10.0f}{command:10.0f}{ratio:8.2f}")


if __name__ == "__main__":
    main()
