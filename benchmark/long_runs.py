"""Prints the time and the peak memory of runs with 10⁷ and 10⁸ events.

Usage: python benchmark/long_runs.py [PATH_TO_DIBOSON]. It takes some minutes, on two threads.
"""

import os
import subprocess
import sys
import time


def main() -> None:
    program = sys.argv[1] if len(sys.argv) > 1 else "target/release/diboson"
    print(f"{'events':>10}{'seconds':>10}{'MB':>8}")
    for events in [10**7, 10**8]:
        start = time.perf_counter()
        command = [program, "run", "--threads", "2", "--parton-level", "-n", str(events)]
        run = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(run.pid, 0)
        if status != 0:
            sys.exit("the run has failed")
        print(f"{events:10.0e}{time.perf_counter() - start:10.1f}{usage.ru_maxrss / 1024:8.0f}", flush=True)


if __name__ == "__main__":
    main()
