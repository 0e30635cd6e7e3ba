"""Runs `find` on every problem below a folder, and has the provers check each result."""

import argparse
import json
import statistics
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tool import Line, binary, disagreements, installed_provers, json_lines


def report(lines: list[Line], timeout: float) -> None:
    readable = [line for line in lines if line["verdict"] != "error"]
    solved = [line for line in readable if line["verdict"] == "proved"]
    degrees = Counter(line["degree"] for line in solved if line["degree"] is not None)
    print(f"{len(lines)} problems, {len(readable)} well formed, {len(solved)} solved")
    print(f"{degrees.total()} with a call-by-value degree: {dict(sorted(degrees.items()))}")
    if solved:
        print(f"median time when solved: {statistics.median(it['seconds'] for it in solved):.2f} s")
    print(f"longest run: {max(it['seconds'] for it in lines):.2f} s of {timeout} s", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--timeout", type=float, default=10)
    parser.add_argument("--threads", type=int, default=2, help="for one problem")
    parser.add_argument("--parallel", type=int, default=1, help="problems at a time")
    parser.add_argument("--keep", type=Path, help="a folder to leave the results in")
    parser.add_argument("--provers", nargs="*", default=["coq", "isabelle"])
    arguments = parser.parse_args()
    endings = (".ari", ".xml", ".onijn", ".toml")
    problems = sorted(it for it in arguments.folder.rglob("*") if it.suffix in endings)
    if not problems:
        raise SystemExit(f"no problems below {arguments.folder}")
    binary()
    command = ["find", f"--timeout={arguments.timeout}", f"--jobs={arguments.threads}"]
    with ThreadPoolExecutor(arguments.parallel) as pool:
        lines = list(pool.map(lambda problem: json_lines(command, [problem])[0], problems))
    report(lines, arguments.timeout)

    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        found = []
        for problem, line in zip(problems, lines, strict=True):
            if "toml" in line:
                name = "_".join(problem.relative_to(arguments.folder).parts)
                found.append(folder / f"{name}.toml")
                found[-1].write_text(line.pop("toml"), encoding="utf-8")
        (folder / "results.json").write_text(json.dumps(lines), encoding="utf-8")
        provers = installed_provers(arguments.provers)
        faults = [it for prover in provers for it in disagreements(prover, found, "accepted")]
    if faults:
        raise SystemExit("\n".join(faults))


if __name__ == "__main__":
    main()
