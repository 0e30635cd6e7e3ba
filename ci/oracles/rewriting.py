"""Reduces first-order terms at random, to hold real costs against the bounds."""

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

# A variable, or a symbol with its arguments.
Term = str | tuple[str, tuple["Term", ...]]

MAX_STEPS = 300
MAX_SIZE = 200


@dataclass(frozen=True)
class Rule:
    left: tuple[str, tuple[Term, ...]]
    right: Term
    weight: int


def subterms(term: Term) -> Iterator[Term]:
    yield term
    for argument in () if isinstance(term, str) else term[1]:
        yield from subterms(argument)


def size(term: Term) -> int:
    return sum(1 for _ in subterms(term))


def matches(pattern: Term, term: Term, images: dict[str, Term]) -> bool:
    if isinstance(pattern, str):
        return images.setdefault(pattern, term) == term
    return (
        not isinstance(term, str)
        and pattern[0] == term[0]
        and all(matches(*pair, images) for pair in zip(pattern[1], term[1], strict=True))
    )


def instance(term: Term, images: dict[str, Term]) -> Term:
    if isinstance(term, str):
        return images[term]
    return term[0], tuple(instance(argument, images) for argument in term[1])


@dataclass
class System:
    arities: dict[str, int]
    rules: list[Rule]
    strategy: str

    def defined(self) -> list[str]:
        return sorted({rule.left[0] for rule in self.rules})

    def is_value(self, term: Term) -> bool:
        defined = self.defined()
        return all(not isinstance(part, str) and part[0] not in defined for part in subterms(term))

    def steps(self, term: Term) -> list[tuple[int, Term]]:
        """Each reduct, with the weight of its step."""
        if isinstance(term, str):
            return []
        symbol, arguments = term
        inner: list[tuple[int, Term]] = [
            (weight, (symbol, (*arguments[:position], reduct, *arguments[position + 1 :])))
            for position, argument in enumerate(arguments)
            for weight, reduct in self.steps(argument)
        ]
        if inner:
            return inner
        found = []
        for rule in self.rules:
            images: dict[str, Term] = {}
            if matches(rule.left, term, images):
                found.append((rule.weight, instance(rule.right, images)))
        if found and self.strategy != "innermost" and not all(map(self.is_value, arguments)):
            return []
        return found

    def random_cost(self, term: Term, random: Random) -> int:
        """The cost of one reduction, which may be cut short."""
        cost = 0
        for _ in range(MAX_STEPS):
            if size(term) > MAX_SIZE or not (steps := self.steps(term)):
                break
            weight, term = random.choice(steps)
            cost += weight
        return cost
