"""Runs the first-order rules of a translated program along every choice that they leave open."""

import itertools
import re
from typing import Any

# A symbol and its arguments, or a variable's name.
Term = tuple[str, tuple["Term", ...]]
# For each result, the most steps that lead to it. None stands for a stuck call: an exception.
Outcomes = dict[Term | None, int]

TOKEN = re.compile(r"\|[^|]+\||[()]|[^\s()]+")


def parse(text: str) -> Term:
    levels: list[list[Term]] = [[]]
    for token in [*TOKEN.findall(text), ")"]:
        if token == "(":
            levels.append([])
        elif token == ")":
            head, *arguments = levels.pop()
            if not levels:
                return (head[0], tuple(arguments))
            levels[-1].append((head[0], tuple(arguments)))
        else:
            levels[-1].append((token.strip("|"), ()))
    raise ValueError(f"unbalanced term: {text}")


def show(term: Term) -> str:
    return f"(|{term[0]}| {' '.join(map(show, term[1]))})"


class System:
    """What `convert` prints for a program."""

    def __init__(self, document: dict[str, Any]) -> None:
        self.start: str = document["start"][0]
        self.types = {name: text.split(" -> ") for name, text in document["signature"].items()}
        self.rules: dict[str, list[tuple[Term, Term]]] = {}
        for text in document["rules"].values():
            left, right = map(parse, text.split(" -> "))
            self.rules.setdefault(left[0], []).append((left, right))
        self.known: dict[Term, Outcomes] = {}

    def constructors(self, sort: str) -> list[tuple[str, list[str]]]:
        """Each with the sorts of its fields, in the program's order."""
        return [
            (name, sorts[:-1])
            for name, sorts in self.types.items()
            if sorts[-1] == sort and name not in self.rules
        ]

    def matches(self, pattern: Term, value: Term, values: dict[str, Term]) -> bool:
        if pattern[0] not in self.types:
            values[pattern[0]] = value
            return True
        pairs = zip(pattern[1], value[1], strict=False)
        return pattern[0] == value[0] and all(self.matches(*pair, values) for pair in pairs)

    def outcomes(self, term: Term, values: dict[str, Term]) -> Outcomes:
        if term[0] not in self.types:
            return {values[term[0]]: 0}
        found: Outcomes = {}
        for choice in itertools.product(*(self.outcomes(part, values).items() for part in term[1])):
            arguments = tuple(value for value, _ in choice if value is not None)
            rest = self.call((term[0], arguments)) if len(arguments) == len(choice) else {None: 0}
            for result, steps in rest.items():
                steps += sum(steps for _, steps in choice)
                found[result] = max(found.get(result, 0), steps)
        return found

    def call(self, term: Term) -> Outcomes:
        """The arguments are values."""
        if term[0] not in self.rules:
            return {term: 0}
        if term not in self.known:
            found: Outcomes = {}
            for left, right in self.rules[term[0]]:
                values: dict[str, Term] = {}
                if self.matches(left, term, values):
                    for result, steps in self.outcomes(right, values).items():
                        found[result] = max(found.get(result, 0), steps + 1)
            self.known[term] = found or {None: 0}
        return self.known[term]
