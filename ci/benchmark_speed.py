"""Measures the CPU time and the memory of exports, and of the provers on certificates."""

import argparse
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from tool import ROOT, binary, installed_provers


@dataclass(order=True)
class Usage:
    cpu: float
    wall: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.cpu:.3f} s CPU, {self.wall:.3f} s wall, {self.megabytes:.0f} MB"


def measure(command: list[str], folder: Path, runs: int = 1) -> Usage:
    """The run with the median CPU time. The memory is that of the largest process."""
    usages = []
    for _ in range(runs):
        start, quiet = time.monotonic(), subprocess.DEVNULL
        process = subprocess.Popen(command, cwd=folder, stdout=quiet, stderr=quiet)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            raise SystemExit(f"failed: {' '.join(command)}")
        cpu = usage.ru_utime + usage.ru_stime
        usages.append(Usage(cpu, time.monotonic() - start, usage.ru_maxrss / 1024))
    return sorted(usages)[runs // 2]


def large_system(folder: Path, symbols: int, rules: int) -> Path:
    """Copies of addition and of map, two rules each, and constructors up to `symbols`."""
    signature = ['0 = "nat"', 's = "nat -> nat"', 'nil = "list"', 'cons = "nat -> list -> list"']
    entries = [
        '0 = { size = "0" }',
        's = { args = "x", size = "x + 1" }',
        'nil = { size = "(0, 0)" }',
        'cons = { args = "x q", size = "(q.1 + 1, max(x, q.2))" }',
    ]
    listed: list[str] = []
    for index in range(symbols - len(signature)):
        name = f"f{index}"
        if index % 2:
            signature.append(f'{name} = "(nat -> nat) -> list -> list"')
            entry = 'args = "F q", size = "(q.1, F(q.2))"', "q.1 * (F.cost(q.2) + 1) + 1"
            own = [f"{name} F nil -> nil", f"{name} F (cons x q) -> cons (F x) ({name} F q)"]
        else:
            signature.append(f'{name} = "nat -> nat -> nat"')
            entry = 'args = "x y", size = "x + y"', "y + 1"
            own = [f"{name} x 0 -> x", f"{name} x (s y) -> s ({name} x y)"]
        is_defined = len(listed) < rules
        entries.append(f'{name} = {{ {entry[0]}, cost = "{entry[1] if is_defined else 0}" }}')
        listed += own * is_defined
    listed += [f"f0 x (s (s y)) -> s (f{2 * k} x 0)" for k in range(rules - len(listed))]
    tables = ["[sorts]", "nat = 1", "list = 2", "[signature]", *signature, "[rules]"]
    tables += [f'r{index} = "{rule}"' for index, rule in enumerate(listed)]
    file = folder / f"large{rules}.toml"
    file.write_text("\n".join([*tables, "[interpretation]", *entries]), encoding="utf-8")
    return file


def export_speed(folder: Path) -> None:
    for prover in ("--coq", "--isabelle"):
        command = [binary(), "export", prover]
        print(
            f"export {prover}, map: {measure([*command, str(ROOT / 'certs/map.toml')], folder, 21)}"
        )
        for rules in (1000, 10000):
            usage = measure([*command, str(large_system(folder, rules // 2, rules))], folder, 3)
            print(f"export {prover}, {rules} rules: {usage}", flush=True)


def export(prover: str, folder: Path, files: list[Path]) -> None:
    measure([binary(), "export", f"--{prover}", "-o", str(folder), *map(str, files)], ROOT)


def ratios(name: str, check: Callable[[str], Usage], baseline: str, files: list[str]) -> None:
    """A machine's speed drifts, so each run is held against a run of the baseline beside it."""
    pairs = {file: [(check(file).cpu, check(baseline).cpu) for _ in range(3)] for file in files}
    ratio = {file: statistics.median(own / base for own, base in pairs[file]) for file in files}
    typical = statistics.median(base for runs in pairs.values() for _, base in runs)
    worst = max(files, key=lambda file: ratio[file])
    print(
        f"{name}, {len(files)} certificates, against {typical:.2f} s:"
        f" median {statistics.median(ratio.values()):.2f}x, worst {ratio[worst]:.2f}x ({worst})",
        flush=True,
    )


def coq_speed(folder: Path, examples: dict[str, list[Path]]) -> None:
    coq = ["coqc", "-q", "-Q", ".", "CbvCert"]
    large = [large_system(folder, 500, rules) for rules in (100, 1000)]
    export("coq", folder, large)
    project = (folder / "_CoqProject").read_text(encoding="utf-8").splitlines()
    library = [line for line in project if line.endswith(".v")][: -len(large)]
    print(f"Coq library: {sum(measure([*coq, file], folder).cpu for file in library):.1f} s CPU")
    (folder / "Baseline.v").write_text("Require Import Arith Lia List.\n", encoding="utf-8")
    for name, files in examples.items():
        export("coq", folder, files)
        listed = (folder / "_CoqProject").read_text(encoding="utf-8").splitlines()[-len(files) :]
        ratios(f"Coq, {name}", lambda file: measure([*coq, file], folder), "Baseline.v", listed)

    def certify(file: str) -> Usage:
        command = coq if file == "Baseline.v" else [binary(), "certify", "--coq"]
        return measure([*command, file], folder)

    os.environ["CBV_CERT_CACHE"] = str(folder / "cache")
    own = [str(file) for file in sorted((ROOT / "certs").glob("*.toml"))]
    print(f"Coq, the first `certify`: {certify(own[0])}")
    ratios("Coq, a later `certify`", certify, "Baseline.v", own)
    for file in large:
        print(f"Coq, {file.stem}: {measure([*coq, file.stem + '.v'], folder)}", flush=True)


def isabelle_speed(folder: Path, examples: list[Path]) -> None:
    command = [os.environ.get("ISABELLE", "isabelle"), "build", "-D", "."]
    export("isabelle", folder, [*examples, large_system(folder, 500, 1000)])
    library, theories = (folder / "ROOT").read_text(encoding="utf-8").rsplit("theories", 1)
    for name in ("Warm", "Empty"):
        theory = f"theory {name} imports CbvCert.Replay begin end\n"
        (folder / f"{name}.thy").write_text(theory, encoding="utf-8")

    def build(theory: str) -> Usage:
        (folder / "ROOT").write_text(f"{library}theories {theory}\n", encoding="utf-8")
        return measure(command, folder)

    build("Warm")
    names = theories.split()
    ratios("Isabelle", build, "Empty", names[:-1])
    print(f"Isabelle, large1000: {build(names[-1])}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, help="further proved TOML files, for Coq")
    parser.add_argument("--provers", nargs="*", default=["coq", "isabelle"])
    arguments = parser.parse_args()
    folders = [ROOT / "tests/cases/proved", *arguments.folders]
    examples = {folder.name: sorted(folder.resolve().glob("*.toml")) for folder in folders}
    provers = installed_provers(arguments.provers)
    with tempfile.TemporaryDirectory() as scratch:
        export_speed(Path(scratch))
        if "coq" in provers:
            coq_speed(Path(scratch), examples)
        if "isabelle" in provers:
            isabelle_speed(Path(scratch), examples["proved"])


if __name__ == "__main__":
    main()
