"""Small first-order systems with weights, stuck calls, overlaps and repeated variables."""

from random import Random

from oracles.rewriting import Rule, System, Term, subterms

CONSTRUCTORS = {"z": 0, "t": 0, "s": 1, "c": 2}


def term(random: Random, symbols: dict[str, int], variables: list[str], depth: int) -> Term:
    if variables and (depth == 0 or random.random() < 0.35):
        return random.choice(variables)
    symbol = random.choice([name for name, arity in symbols.items() if depth > 0 or arity == 0])
    return symbol, tuple(
        term(random, symbols, variables, depth - 1) for _ in range(symbols[symbol])
    )


def pattern(random: Random, arities: dict[str, int], variables: list[str]) -> Term:
    """Adds its variables to the list. Now and then one is repeated, or a symbol is defined."""

    def variable() -> Term:
        if variables and random.random() < 0.08:
            return random.choice(variables)
        variables.append(f"x{len(variables)}")
        return variables[-1]

    if random.random() < 0.45:
        return variable()
    symbol = random.choice([*arities] if random.random() < 0.2 else ["s", "s", "s", "z", "t", "c"])
    return symbol, tuple(variable() for _ in range(arities[symbol]))


def system(random: Random) -> System:
    defined = {f"f{index}": random.randint(1, 2) for index in range(random.randint(1, 3))}
    arities, rules = CONSTRUCTORS | defined, []
    for position, (name, arity) in enumerate(defined.items()):
        # Mostly a symbol calls earlier ones, and itself on variables, so that many have a bound.
        earlier = CONSTRUCTORS | dict(list(defined.items())[:position])
        for _ in range(random.randint(1, 3)):
            variables: list[str] = []
            left = name, tuple(pattern(random, arities, variables) for _ in range(arity))
            right = term(random, arities if random.random() < 0.2 else earlier, variables, 2)
            if variables and any(not isinstance(part, str) for part in left[1]):
                inner = [next(iter(leaves(part)), part) for part in left[1]]
                around = random.choice([symbol for symbol in earlier if earlier[symbol] > 0])
                right = around, ((name, tuple(inner)), right)[: earlier[around]]
            rules.append(Rule(left, right, random.choice([1, 1, 1, 1, 0, 3])))
    return System(arities, rules, random.choice(["innermost", "innermost", "call-by-value"]))


def leaves(whole: Term) -> list[Term]:
    return [part for part in subterms(whole) if isinstance(part, str)]


def basic_term(random: Random, rules: System) -> Term:
    """Under innermost rewriting it may hold a variable."""
    variables = ["v"] if rules.strategy == "innermost" and random.random() < 0.3 else []
    head = random.choice(rules.defined())

    def data() -> Term:
        inner = term(random, CONSTRUCTORS, variables, random.randint(0, 3))
        for _ in range(random.choice([0, 0, 3, 8])):
            inner = "s", (inner,)
        return inner

    return head, tuple(data() for _ in range(rules.arities[head]))


def show(whole: Term) -> str:
    if isinstance(whole, str):
        return whole
    return f"({whole[0]} {' '.join(map(show, whole[1]))})" if whole[1] else whole[0]


def ari(rules: System) -> str:
    lines = ["(format TRS)"]
    lines += [f"(fun {name} {arity})" for name, arity in rules.arities.items()]
    lines += [
        f"(rule {show(rule.left)} {show(rule.right)} :cost {rule.weight})" for rule in rules.rules
    ]
    return "\n".join(lines) + "\n"
