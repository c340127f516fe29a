"""Holds the program's statements against known answers: hunt.py PROGRAM ROUNDS [HUNT...].

It fails if a statement is wrong, or if more than one case in twenty has no value.
"""

import collections
import json
import multiprocessing
import random
import shlex
import subprocess
import sys

from cases import HUNTS

REFUSALS = (2, 3)


def outcome(job):
    program, hunt, seed = job
    case = hunt(random.Random(f"{hunt.__name__} {seed}"))
    command = [program, case.command, "-e", case.model, *case.flags, "--format", "json"]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode not in (0, *REFUSALS):
        found = f"status {done.returncode}"
    else:
        try:
            found = case.judge(json.loads(done.stdout) if done.returncode == 0 else {})
        except KeyError:
            found = "no value"
    if found != "right":
        print(f"{hunt.__name__} {seed}: {found}\n  {shlex.join(command)}\n  {done.stderr.strip()}", flush=True)
    return hunt.__name__, found if found in ("right", "no value") else "wrong"


def main(program, rounds, *names):
    hunts = [hunt for hunt in HUNTS if not names or hunt.__name__ in names]
    jobs = [(program, hunt, seed) for seed in range(int(rounds)) for hunt in hunts]
    with multiprocessing.Pool() as pool:
        outcomes = list(pool.imap_unordered(outcome, jobs))
    counts = collections.Counter(found for _, found in outcomes)
    print(f"{len(jobs)} cases: {counts['right']} right, {counts['no value']} without a value, {counts['wrong']} wrong")
    return 1 if counts["wrong"] or 20 * counts["no value"] > len(jobs) else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
