"""Higher-order systems without recursion. Each symbol is interpreted as its right-hand side."""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from random import Random

# Keywords and library names of both provers, and what their lexers dislike.
AWKWARD = """
    end match lemma O S o Suc N nat list fun in x_ x' *) (* " \\<open> ‹ größe λ :: + 1 42 Qed Type
    Main max cost key rules entries J h1 step value typed Sym fn terminating law_chain map_def
    plus u03bb n1 a.b a_b mod div if None tt I iter power div_rule this assms term Nil where end_1
"""

Type = int | tuple["Type", "Type"]


@dataclass
class Function:
    """The cost of an application, and its result."""

    call: Callable[["Meaning"], tuple[str, "Meaning"]]
    name: str | None = None


Meaning = list[str] | Function
Environment = dict[str, Meaning]
# A term's text, and how to get its cost and meaning.
Term = tuple[str, Callable[[Environment], tuple[str, Meaning]]]


def split(of: Type) -> tuple[list[Type], int]:
    if isinstance(of, int):
        return [], of
    arguments, sort = split(of[1])
    return [of[0], *arguments], sort


def plus(*parts: str) -> str:
    return " + ".join(part for part in parts if part != "0") or "0"


def applied(function: Meaning, argument: Meaning) -> tuple[str, Meaning]:
    assert isinstance(function, Function)
    return function.call(argument)


class Program:
    def __init__(self, random: Random) -> None:
        self.random = random
        self.dimensions = [1, random.choice([1, 2, 3]), random.choice([0, 1, 2])]
        self.names = AWKWARD.split() if random.random() < 0.5 else []
        random.shuffle(self.names)
        self.count = 0
        self.sorts = [self.fresh("sort") for _ in self.dimensions]
        self.symbols: dict[str, tuple[Type, str, Meaning]] = {}
        self.constructors: list[str] = []
        self.rules: list[str] = []
        self.entries: list[str] = []

    def fresh(self, prefix: str) -> str:
        self.count += 1
        return self.names.pop() if self.names and prefix != "v" else f"{prefix}{self.count}"

    def type(self, order: int) -> Type:
        if order == 0 or self.random.random() < 0.5:
            return self.random.randrange(len(self.sorts))
        return self.type(order - 1), self.type(self.random.randrange(order + 1))

    def show(self, of: Type) -> str:
        if isinstance(of, int):
            return f"|{self.sorts[of]}|"
        return f"({self.show(of[0])} -> {self.show(of[1])})"

    def reflect(self, name: str, of: Type, given: tuple[str, ...] = ()) -> Meaning:
        """The meaning of an argument of an entry, after the given arguments of its own."""
        if isinstance(of, int):
            whole = f"{name}({', '.join(given)})" if given else name
            return [f"{whole}.{index + 1}" for index in range(self.dimensions[of])]
        parameter, result = of

        def call(argument: Meaning) -> tuple[str, Meaning]:
            more = (*given, self.reify(argument, parameter))
            return f"{name}.cost({', '.join(more)})", self.reflect(name, result, more)

        return Function(call, None if given else name)

    def reify(self, meaning: Meaning, of: Type) -> str:
        """Costs stand between < and >, since a size must leave them out."""
        if isinstance(meaning, list):
            return f"({', '.join(meaning)})"
        if meaning.name:
            return meaning.name
        assert not isinstance(of, int)
        parameter = self.fresh("v")
        cost, result = meaning.call(self.reflect(parameter, of[0]))
        return f"fun {parameter} => {{ cost = <{cost}>, size = {self.reify(result, of[1])} }}"

    def term(self, of: Type, variables: dict[str, Type], depth: int) -> Term:
        heads: list[tuple[str, list[Type]]] = []
        for name, whole in [*variables.items(), *((key, t[0]) for key, t in self.symbols.items())]:
            taken: list[Type] = []
            while whole != of and not isinstance(whole, int) and depth > 0:
                taken, whole = [*taken, whole[0]], whole[1]
            if whole == of:
                heads += [(name, taken)] * (1 + 2 * (name in variables) + len(taken))
        if not isinstance(of, int) and (not heads or self.random.random() < 0.4):
            return self.abstraction(of[0], of[1], variables, depth)
        name, types = self.random.choice(heads)
        term: Term = (
            f"|{name}|",
            lambda known: ("0", known[name]) if name in known else self.symbols[name][1:],
        )
        if depth > 0 and self.random.random() < 0.1:
            types = [self.type(1)]
            term = self.abstraction(types[0], of, variables, depth - 1)
        for argument in types:
            term = application(term, self.term(argument, variables, depth - 1))
        return term

    def abstraction(self, bound: Type, of: Type, variables: dict[str, Type], depth: int) -> Term:
        name = self.fresh("x")
        text, body = self.term(of, {**variables, name: bound}, depth)

        def meaning(environment: Environment) -> tuple[str, Meaning]:
            def call(argument: Meaning) -> tuple[str, Meaning]:
                cost, result = body({**environment, name: argument})
                return plus("1", cost), result

            return "0", Function(call)

        return f"(fun (|{name}| : {self.show(bound)}) => {text})", meaning

    def declare(
        self, name: str, of: Type, arity: int, whole: Callable[[list[Meaning]], tuple[str, Meaning]]
    ) -> None:
        def after(given: list[Meaning]) -> tuple[str, Meaning]:
            if len(given) == arity:
                return whole(given)
            return "0", Function(lambda argument: after([*given, argument]))

        cost, meaning = after([])
        self.symbols[name] = (of, cost, meaning)
        types, sort = split(of)
        arguments, costs = [f"a{index}" for index in range(len(types))], [cost]
        for argument, argument_type in zip(arguments, types, strict=True):
            cost, meaning = applied(meaning, self.reflect(argument, argument_type))
            costs.append(cost)
        stages = json.dumps([finished(cost, has_costs=True) for cost in costs])
        size = finished(self.reify(meaning, sort), has_costs=False)
        fields = f'args = "{" ".join(arguments)}", cost = {stages}, size = "{size}"'
        self.entries.append(f"{quoted(name)} = {{ {fields} }}")

    def constructor(self, arguments: list[int], sort: int) -> None:
        combine = self.random.choice(["max({})", "({})"])
        step = self.random.choice("012")

        def whole(given: list[Meaning]) -> tuple[str, Meaning]:
            parts = [part for size in given if isinstance(size, list) for part in size] or ["0"]
            first = combine.format((", " if "max" in combine else " + ").join(parts))
            return "0", [f"({first} + {step})", parts[-1], "1"][: self.dimensions[sort]]

        self.constructors.append(self.fresh("c"))
        self.declare(self.constructors[-1], curried([*arguments], sort), len(arguments), whole)

    def define(self) -> None:
        name, result = self.fresh("f"), self.type(2)
        types = [self.type(2) for _ in range(self.random.randrange(4))]
        variables: dict[str, Type] = {}
        # For each variable, its argument's position, and whether it is only part of that.
        origins: dict[str, tuple[int, bool]] = {}
        patterns = []
        for position, of in enumerate(types):
            options = [key for key in self.constructors if split(self.symbols[key][0])[1] == of]
            is_part = isinstance(of, int) and self.dimensions[of] > 0 and self.random.random() < 0.5
            head = [self.random.choice(options)] if is_part else []
            own = {
                self.fresh("x"): part
                for part in (split(self.symbols[head[0]][0])[0] if head else [of])
            }
            variables |= own
            origins |= dict.fromkeys(own, (position, is_part))
            patterns.append(f"({' '.join(f'|{word}|' for word in [*head, *own])})")
        text, body = self.term(result, variables, self.random.randint(1, 2))

        def whole(given: list[Meaning]) -> tuple[str, Meaning]:
            environment: Environment = {}
            for variable, (position, is_part) in origins.items():
                argument, of = given[position], variables[variable]
                # A constructor's first component is above every component of its arguments.
                if is_part and isinstance(argument, list) and isinstance(of, int):
                    argument = argument[:1] * self.dimensions[of]
                environment[variable] = argument
            cost, meaning = body(environment)
            return plus(cost, "1"), meaning

        rule = f"|{name}| {' '.join(patterns)} -> {text}"
        self.rules.append(f"{quoted(self.random.choice([name, self.fresh('r')]))} = {quoted(rule)}")
        self.declare(name, curried(types, result), len(types), whole)


def application(function: Term, argument: Term) -> Term:
    def meaning(environment: Environment) -> tuple[str, Meaning]:
        (first, callee), (second, given) = function[1](environment), argument[1](environment)
        cost, result = applied(callee, given)
        return plus(first, second, cost), result

    return f"({function[0]} {argument[0]})", meaning


def curried(arguments: list[Type], result: Type) -> Type:
    return (arguments[0], curried(arguments[1:], result)) if arguments else result


def quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def finished(text: str, has_costs: bool) -> str:
    text = text.replace("=>", "⇒")
    while not has_costs and "<" in text:
        text = re.sub("<[^<>]*>", "0", text)
    return re.sub("[<>]", "", text).replace("⇒", "=>")


def system(random: Random) -> str:
    program = Program(random)
    sorts = range(len(program.sorts))
    for sort in sorts:
        program.constructor([], sort)
        program.constructor([random.choice(sorts) for _ in range(random.randint(1, 2))], sort)
    for _ in range(random.randint(1, 4)):
        program.define()
    tables = {
        "sorts": [
            f"{quoted(name)} = {width}"
            for name, width in zip(program.sorts, program.dimensions, strict=True)
        ],
        "signature": [
            f"{quoted(name)} = {quoted(program.show(entry[0]))}"
            for name, entry in program.symbols.items()
        ],
        "rules": program.rules,
        "interpretation": program.entries,
    }
    return "\n".join(f"[{name}]\n" + "\n".join(lines) + "\n" for name, lines in tables.items())
