"""Times diboson and Pythia 8 in turn on one core, and prints the ratios of their event rates at 200 GeV.

Usage: python benchmark/against_pythia.py [PATH_TO_DIBOSON], with pythia8mc installed. Set-up is not timed.
"""

import json
import statistics
import subprocess
import sys
import time

import pythia8mc  # type: ignore[import-not-found, import-untyped, unused-ignore]

ROUNDS = 3
PYTHIA = [
    "Beams:idA = 11",
    "Beams:idB = -11",
    "Beams:eCM = 200",
    "WeakDoubleBoson:ffbar2WW = on",
    "PDF:lepton = on",
    "Print:quiet = on",
]
# The name, our arguments, and Pythia's further settings and events.
CASES = [
    (
        "parton level, against the hard process",
        ["-n", "200000", "--parton-level"],
        ["PartonLevel:all = off"],
        15_000,
    ),
    ("complete events", ["-n", "50000"], [], 2500),
]


def diboson_rate(program: str, arguments: list[str]) -> float:
    command = [program, "run", "--threads", "1", "--json", "-", *arguments]
    summary = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    return float(summary["events"] / summary["seconds"]["generation"])


def pythia_rate(settings: list[str], events: int) -> float:
    pythia = pythia8mc.Pythia("", False)
    if not all(pythia.readString(setting) for setting in PYTHIA + settings) or not pythia.init():
        sys.exit("Pythia refuses its settings")
    start = time.perf_counter()
    accepted = sum(bool(pythia.next()) for _ in range(events))
    return accepted / (time.perf_counter() - start)


def main() -> None:
    program = sys.argv[1] if len(sys.argv) > 1 else "target/release/diboson"
    print(f"{'events per second':40}{'diboson':>10}{'Pythia':>10}{'ratio':>8}")
    for name, arguments, settings, events in CASES:
        rates = [(diboson_rate(program, arguments), pythia_rate(settings, events)) for _ in range(ROUNDS)]
        ours, theirs = (statistics.median(side) for side in zip(*rates, strict=True))
        ratio = statistics.median(first / second for first, second in rates)
        print(f"{name:40}{ours:10.0f}{theirs:10.0f}{ratio:8.1f}")


if __name__ == "__main__":
    main()
