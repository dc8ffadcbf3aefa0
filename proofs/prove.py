"""`make prove`: proves every file of units.txt that changed, and prints the goals by file."""
import argparse
import hashlib
import json
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import survey
import wp

# A goal that a busy machine cut short is tried again, with longer to think.
TIME_LIMITS = (6, 72)
TOOLS = ("frama-c", "z3", "cvc5")


def fingerprint(unit: wp.Unit, tools: bytes) -> str:
    """Covers all that the proof of a file reads."""
    rule = subprocess.run(["gcc", "-MM", *wp.INCLUDES, unit.path], cwd=wp.ROOT, text=True,
                          stdout=subprocess.PIPE, check=False).stdout
    digest = hashlib.sha256(tools + unit.provers.encode())
    for name in rule.replace("\\\n", " ").split()[1:]:
        digest.update((wp.ROOT / name).read_bytes())
    return digest.hexdigest()


def describe_tools() -> bytes:
    proofs = wp.ROOT / "proofs"
    files = [proofs / "why3.conf.in", proofs / "wp.py", *sorted((proofs / "drivers").iterdir())]
    versions = [subprocess.check_output([tool, "--version"]) for tool in TOOLS]
    return b"".join(versions + [file.read_bytes() for file in files])


def has_preconditions(unit: wp.Unit) -> bool:
    files = [wp.ROOT / unit.path, (wp.ROOT / unit.path).with_suffix(".h")]
    return any("requires" in file.read_text() for file in files if file.exists())


def prove(unit: wp.Unit, work: Path, tools: bytes) -> tuple[bool, int, int]:
    """Returns whether the file is proved, and its numbers of goals and smoke tests."""
    stamp = work / (unit.path.replace("/", "-") + ".json")
    key = fingerprint(unit, tools)
    known = json.loads(stamp.read_text()) if stamp.exists() else {}
    if known.get("key") == key:
        print(f"{unit.path:34} {known['goals']:4} / {known['goals']:<4} unchanged", flush=True)
        return True, known["goals"], known["smoke"]
    start = time.monotonic()
    for seconds in TIME_LIMITS:
        outcome = wp.run(unit, work, seconds)
        if outcome.complete or not outcome.total:
            break
    smoke = wp.run_smoke_tests(unit, work) if outcome.complete else outcome
    log = stamp.with_suffix(".log")
    log.write_text(outcome.log + smoke.log)
    lines = [f"{unit.path:34} {outcome.proved:4} / {outcome.total:<4} {time.monotonic() - start:4.0f} s"]
    nothing_to_test = not has_preconditions(unit) and "No goal generated" in smoke.log
    passed = outcome.complete and (smoke.complete or nothing_to_test)
    if passed:
        stamp.write_text(json.dumps({"key": key, "goals": outcome.total, "smoke": smoke.total}))
    else:
        kind = "failed smoke test" if outcome.complete else "unproved"
        lines += [f"    {kind}: {goal}" for goal in smoke.open_goals] + outcome.doubts + [f"    see {log}"]
    print("\n".join(lines), flush=True)
    return passed, outcome.total, smoke.total


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--work", type=Path, required=True)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("files", nargs="*", help="only these")
    options = parser.parse_args()
    units = wp.read_units()
    faults = list(survey.faults(wp.ROOT, units))
    faults += [f"{name} is not in proofs/units.txt" for name in options.files
               if all(unit.path != name for unit in units)]
    if faults:
        print("\n".join(faults), file=sys.stderr)
        return 1
    if not all(shutil.which(tool) for tool in TOOLS):
        print(f"The proofs need {', '.join(TOOLS)}: run `make setup prove`.", file=sys.stderr)
        return 1
    work = options.work.resolve()
    wp.prepare(work)
    tools = describe_tools()
    chosen = [unit for unit in units if not options.files or unit.path in options.files]
    with ThreadPoolExecutor(options.jobs) as pool:
        results = list(pool.map(lambda unit: prove(unit, work, tools), chosen))
    failed = sum(not passed for passed, _, _ in results)
    if failed:
        print(f"Not proved: {failed} of {len(results)} files.")
        return 1
    print(f"Proved: all {sum(goals for _, goals, _ in results)} goals in {len(results)} files; "
          f"{sum(smoke for _, _, smoke in results)} smoke tests passed. "
          f"Trusted: {', '.join(survey.TRUSTED)}.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
