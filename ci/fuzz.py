"""Holds the checker against the provers on generated systems, right and nearly right.

Nothing proved may be rejected by a prover, and nothing refuted may be accepted.
"""

import argparse
import re
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

from generators import inequalities, programs
from tool import ROOT, disagreements, installed_provers, json_lines

# A larger system tests the provers' patience more than their agreement.
MAX_LENGTH = 6000


def damaged(random: Random, text: str) -> str:
    """One small change to an expression of the interpretation."""
    system, interpretation = text.split("[interpretation]", 1)
    changes = [(r"(?<= \+ )1\b", "0"), (r"(?<![\w.^])2\b", "1"), (r" \* ", " + "), (r" \+ ", " * ")]
    places = [(it, new) for old, new in changes for it in re.finditer(old, interpretation)]
    if not places:
        return text
    place, new = random.choice(places)
    changed = interpretation[: place.start()] + new + interpretation[place.end() :]
    return f"{system}[interpretation]{changed}"


def generate(random: Random) -> tuple[str, bool]:
    """A system, and whether its interpretation is right by construction."""
    examples = sorted([*ROOT.glob("certs/*.toml"), *ROOT.glob("tests/cases/proved/*.toml")])
    if random.random() < 0.08:
        return damaged(random, random.choice(examples).read_text(encoding="utf-8")), False
    generator = random.choice([inequalities.system, programs.system])
    while len(text := generator(random)) > MAX_LENGTH:
        pass
    return (damaged(random, text), False) if random.random() < 0.5 else (text, True)


def run(folder: Path, count: int, seed: int, provers: list[str]) -> list[str]:
    files, faults = [folder / f"system{index}.toml" for index in range(count)], []
    rights = []
    for index, file in enumerate(files):
        text, is_right = generate(Random(f"{seed}/{index}"))
        file.write_text(text, encoding="utf-8")
        rights.append(is_right)
    verdicts = [line["verdict"] for line in json_lines(["check"], files)]
    print(f"{count} systems: {dict(sorted(Counter(verdicts).items()))}", flush=True)
    for file, verdict, is_right in zip(files, verdicts, rights, strict=True):
        if is_right and verdict in ("refuted", "error"):
            faults.append(f"{file}: {verdict}, though it is right by construction")
    for prover in installed_provers(provers):
        for verdict, expected in [("proved", "accepted"), ("refuted", "rejected")]:
            chosen = [file for file, it in zip(files, verdicts, strict=True) if it == verdict]
            faults += disagreements(prover, chosen, expected)
    return faults


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--keep", type=Path, help="a folder to leave the systems in")
    parser.add_argument("--provers", nargs="*", default=["coq", "isabelle"])
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        faults = run(folder, arguments.count, arguments.seed, arguments.provers)
    if faults:
        raise SystemExit("\n".join(faults))


if __name__ == "__main__":
    main()
