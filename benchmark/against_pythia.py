"""Times diboson and Pythia 8 in turn on one core, and prints the ratios of their event rates.

Usage: python benchmark/against_pythia.py [PATH_TO_DIBOSON], with pythia8mc installed. Set-up is timed apart.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import pythia8mc  # type: ignore[import-not-found, import-untyped, unused-ignore]

ROUNDS = 7
ROUNDS_WITH_PYTHIA = 15
PYTHIA = "Beams:idA=11 Beams:idB=-11 Beams:eCM=200 WeakDoubleBoson:ffbar2WW=on PDF:lepton=on Print:quiet=on"
PARTONS = "-n 500000 --parton-level"
FOUR_FERMIONS = "--set model=four-fermion --set final_state=[13,-14,2,-1]"
MASSIVE = "-n 300000 --parton-level --set model=four-fermion --set fermions=massive"
SLOW_ROUNDS = 3
TEN_COEFFICIENTS = "cW,cWtil,cHWB,cHD,cHl1,cHl3,cHe,cHq1,cHq3,cll1"
VARIATIONS = " ".join(f"--vary m{step}:parameters.m_w={80.32 + step / 100:.2f}" for step in range(20))

Rate = Callable[[], float]


def summary(arguments: str, threads: int = 1) -> Any:
    """The JSON of a run. `{}` stands for a temporary directory."""
    program = sys.argv[1] if len(sys.argv) > 1 else "target/release/diboson"
    with tempfile.TemporaryDirectory() as directory:
        words = [word.format(directory) for word in arguments.split()]
        command = [program, "run", "--threads", str(threads), "--json", "-", *words]
        return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)


def seconds(arguments: str, threads: int = 1) -> tuple[int, dict[str, float]]:
    """The events of a run and its times."""
    done = summary(arguments, threads)
    return done["events"], done["seconds"]


def diboson(arguments: str, threads: int = 1) -> float:
    events, times = seconds(arguments, threads)
    return events / times["generation"]


def with_setup(arguments: str) -> float:
    events, times = seconds(arguments)
    return events / sum(times.values())


def pythia(settings: str, events: int) -> float:
    generator = pythia8mc.Pythia("", False)
    if not all(map(generator.readString, f"{PYTHIA} {settings}".split())) or not generator.init():
        sys.exit("Pythia refuses its settings")
    start = time.perf_counter()
    accepted = sum(bool(generator.next()) for _ in range(events))
    return accepted / (time.perf_counter() - start)


def compare(name: str, ours: Rate, peer: Rate, rounds: int = ROUNDS) -> None:
    rates = [(ours(), peer()) for _ in range(rounds)]
    first, second = (statistics.median(side) for side in zip(*rates, strict=True))
    ratio = statistics.median(first / second for first, second in rates)
    print(f"{name:48}{first:10.0f}{second:10.0f}{ratio:8.2f}", flush=True)


def main() -> None:
    hard_process, plain = partial(pythia, "PartonLevel:all=off", 12_000), partial(diboson, PARTONS)
    print(f"{'events per second, against Pythia':48}{'diboson':>10}{'peer':>10}{'ratio':>8}")
    for name, arguments, peer in [
        ("parton level, KeyCor 5", PARTONS, hard_process),
        ("parton level, KeyCor 7", f"{PARTONS} --set 2001=7", hard_process),
        ("KeyCor 5, written to LHE", f"{PARTONS} -o {{}}/ww.lhe", hard_process),
        ("four fermions, mu nu u d", f"{PARTONS} {FOUR_FERMIONS}", hard_process),
        ("complete events", "-n 40000", partial(pythia, "", 2500)),
    ]:
        compare(name, partial(diboson, arguments), peer, ROUNDS_WITH_PYTHIA)

    print("massive fermions, with set-up, against Pythia")
    single_w = f"{MASSIVE} --set final_state=[11,-12,2,-1]"
    inclusive = f"{MASSIVE} --set final_state=all --set cuts.type=koralw"
    for name, arguments in [("e nu u d without cuts", single_w), ("all states, KoralW's cuts", inclusive)]:
        compare(name, partial(with_setup, arguments), hard_process, SLOW_ROUNDS)

    print("the complete correction of mu nu u d, against Pythia")
    complete = f"--parton-level {FOUR_FERMIONS} --set corrections=complete"
    loops = f"-n 1000 --weighted {complete} --set loop_share=1"
    compare("hundredths of a loop", lambda: 100 * diboson(loops), hard_process, SLOW_ROUNDS)
    compare("events, with set-up", partial(with_setup, f"-n 200000 {complete}"), hard_process, SLOW_ROUNDS)

    print("against the parton level at 200 GeV")
    for energy in [161, 1000]:
        compare(f"{energy} GeV", partial(diboson, f"{PARTONS} --set 1={energy}"), plain)
    compare("with energy spread", partial(diboson, f"{PARTONS} --set 1500=1e-3 --set 1501=1e-3"), plain)
    compare(
        "twenty W masses, with set-up",
        partial(with_setup, f"{PARTONS} {VARIATIONS}"),
        partial(with_setup, PARTONS),
    )

    print("operators and anomalous couplings")
    four_fermions = f"{PARTONS} {FOUR_FERMIONS} --set 1=240"
    expanded = f"{four_fermions} --set smeft.expand={TEN_COEFFICIENTS}"
    compare(
        "ten coefficients, against none",
        partial(diboson, expanded),
        partial(diboson, four_fermions),
        SLOW_ROUNDS,
    )
    for name, arguments in [
        ("alpha_w = 0.05", "--set couplings.type=operators --set couplings.alpha_w=0.05"),
        ("cW = 1 in mu nu u d", f"{FOUR_FERMIONS} --set smeft.cW=1"),
    ]:
        done = summary(f"-n 100000 --parton-level --set 1=1000 {arguments}")
        print(f"{'trials an event at 1 TeV, ' + name:48}{done['trials'] / done['events']:10.1f}")

    print("two threads against one")
    for name, output in [("no file", ""), ("LHE with gzip", "-o {}/ww.lhe.gz")]:
        arguments = f"{PARTONS} {output}"
        compare(name, partial(diboson, arguments, 2), partial(diboson, arguments))

    print("set-up in seconds")
    for name, arguments, threads, rounds in [
        ("two threads", "", 2, ROUNDS),
        ("four fermions, one thread", FOUR_FERMIONS, 1, ROUNDS),
        ("the complete correction, one thread", complete, 1, SLOW_ROUNDS),
        ("all massive states, one thread", inclusive.replace("-n 300000", ""), 1, SLOW_ROUNDS),
    ]:
        times = [seconds(f"-n 1 {arguments}", threads)[1]["setup"] for _ in range(rounds)]
        print(f"{name:48}{statistics.median(times):10.2f}")


if __name__ == "__main__":
    main()
