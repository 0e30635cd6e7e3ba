"""Runs the binary for the other scripts."""

import json
import os
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
Line = dict[str, Any]


def binary() -> str:
    """The one that CBV_CERT names, or else a release build."""
    if "CBV_CERT" not in os.environ:
        subprocess.run(["cargo", "build", "--quiet", "--release"], cwd=ROOT, check=True)
        os.environ["CBV_CERT"] = str(ROOT / "target/release/cbv-cert")
    return os.environ["CBV_CERT"]


def json_lines(arguments: Sequence[str], files: Sequence[Path]) -> list[Line]:
    """One for each file, whatever the verdicts."""
    if not files:
        return []
    command = [binary(), *arguments, "--json", *map(str, files)]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    lines: list[Line] = [json.loads(line) for line in result.stdout.splitlines()]
    if result.returncode not in (0, 1, 2, 3) or len(lines) != len(files):
        raise SystemExit(f"{arguments[0]} broke down:\n{result.stderr[-2000:]}")
    return lines


def installed_provers(wanted: Sequence[str]) -> list[str]:
    """Says which are skipped."""
    programs = {
        "coq": os.environ.get("COQC") or shutil.which("coqc") or shutil.which("rocq"),
        "isabelle": os.environ.get("ISABELLE") or shutil.which("isabelle"),
    }
    for prover in wanted:
        if not programs[prover]:
            print(f"SKIPPED: {prover} did not run, as it is not installed.")
    return [prover for prover in wanted if programs[prover]]


def disagreements(prover: str, files: Sequence[Path], expected: str) -> list[str]:
    """The files on which the prover's result is not the expected one, with its message."""
    faults = []
    for start in range(0, len(files), 100):
        batch = files[start : start + 100]
        for line in json_lines(["certify", f"--{prover}", "--unchecked"], batch):
            answer = line.get(prover, {"result": "error", "output": line.get("errors")})
            if answer["result"] != expected:
                faults.append(f"{line['file']}: {prover}: {answer}")
    print(f"{prover}: {len(files) - len(faults)} of {len(files)} {expected}", flush=True)
    return faults
