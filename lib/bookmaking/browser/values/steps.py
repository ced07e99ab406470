"""Reading a public check without running it, as steps that a page can take."""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from payakorn.course.authoring.keys import body_of
from payakorn.course.checks import Check, seals
from payakorn.course.sets.master import Question

# A list of more numbers than this is worked out by code, and nobody would copy it by hand.
MOST_TYPED = 12
USUAL_TOLERANCE = Check.answer.__kwdefaults__["within"]  # type: ignore[index]
OPERATORS: dict[type, str] = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/"}
OPERATORS |= {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="}


class NeedsPython(Exception):
    """The question cannot be answered in a form. The message says why."""


@dataclass(frozen=True)
class Answer:
    """One call of ``check.answer``, with its part of the key."""

    name: str
    within: float
    synonyms: list[list[str]]
    right: str
    mistakes: list[tuple[str, str]]

    @property
    def reads(self) -> str:
        return self.right.partition(":")[0]

    @property
    def count(self) -> int:
        """How many numbers the answer holds."""
        return len(self.right.split(":")[1])

    def is_(self, value: Any) -> bool:
        """Say whether a value is the right answer."""
        return seals.matches(value, self.right, self.within, self.name)


@dataclass(frozen=True)
class Rule:
    """An ``assert`` about numbers that have passed. Its test is ``[operator, *operands]``."""

    test: Any
    message: str


def blanks_of(question: Question) -> list[str]:
    """Return the names that the starter asks for, if it holds nothing else."""
    found = [re.fullmatch(r"(\w+) = \.\.\.", line) for line in _statements(question.starter)]
    if not found or not all(found):
        raise NeedsPython("its starter is not a list of blanks")
    return [each[1] for each in found if each]


def steps_of(question: Question) -> list[Answer | Rule]:
    """Return what the public check does, in order, if a page can do all of it."""
    blanks = blanks_of(question)
    steps = list(_steps(ast.parse(body_of(question.check)).body, _key(question.check)))
    if sorted(step.name for step in steps if isinstance(step, Answer)) != sorted(blanks):
        raise NeedsPython("its check does not compare each blank once")
    public = _statements(body_of(question.check))
    for line in _statements(body_of(question.hidden)):
        if re.search(r"check\.(get|numbers)\(", line) and line not in public:
            raise NeedsPython("its hidden test has a rule that the public check lacks")
    return steps


def _statements(source: str) -> list[str]:
    return [ast.unparse(node) for node in ast.parse(source).body]


def _key(check: str) -> Iterator[list[tuple[str, str]]]:
    for node in ast.walk(ast.parse(check)):
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "key":
            yield from ast.literal_eval(node.value)


def _steps(body: list[ast.stmt], key: Iterator[list[tuple[str, str]]]) -> Iterator[Answer | Rule]:
    synonyms: list[list[str]] = []
    counts: dict[str, int] = {}
    items: dict[str, Any] = {}
    for node in body:
        match node:
            case ast.Expr(call) if _calls(call, "labels"):
                pass  # Labels order a dict, and what is typed has none.
            case ast.Expr(ast.Call(args=words) as call) if _calls(call, "synonyms"):
                synonyms = [*synonyms, [_constant(word) for word in words]]
            case ast.Expr(ast.Call() as call) if _calls(call, "answer"):
                answer = _answer(call, synonyms, next(key))
                counts[answer.name] = answer.count
                yield answer
            case ast.Assign([ast.Tuple(names)], ast.Call(args=[ast.Constant(str(of))]) as call) if (
                _calls(call, "numbers") and counts.get(of) == len(names)
            ):
                items |= {ast.unparse(name): ["item", of, i] for i, name in enumerate(names)}
            case ast.Assert(ast.Compare() as test, ast.Constant(str(message))):
                yield Rule(_formula(test, items), message)
            case _:
                raise NeedsPython(f"its check runs `{ast.unparse(node)}`")


def _calls(node: ast.expr, method: str) -> bool:
    return isinstance(node, ast.Call) and ast.unparse(node.func) == f"check.{method}"


def _constant(node: ast.expr) -> Any:
    if not isinstance(node, ast.Constant):
        raise NeedsPython(f"its check works out `{ast.unparse(node)}`")
    return node.value


def _answer(call: ast.Call, synonyms: list[list[str]], entry: list[tuple[str, str]]) -> Answer:
    options = {keyword.arg: _constant(keyword.value) for keyword in call.keywords}
    within = options.pop("within", USUAL_TOLERANCE)
    answer = Answer(_constant(call.args[0]), within, synonyms, entry[0][0], entry[1:])
    if options or answer.count > MOST_TYPED:
        raise NeedsPython(f"`{answer.name}` takes inputs, or is too long to type")
    return answer


def _formula(node: ast.expr, items: dict[str, Any]) -> Any:
    match node:
        case ast.Constant(int(number) | float(number)):
            return number
        case ast.Name(name) if name in items:
            return items[name]
        case ast.UnaryOp(ast.USub(), operand):
            return ["-", 0, _formula(operand, items)]
        case ast.Call(ast.Name("abs"), [operand]):
            return ["abs", _formula(operand, items)]
        case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]) if (
            type(sign) in OPERATORS
        ):
            return [OPERATORS[type(sign)], _formula(left, items), _formula(right, items)]
    raise NeedsPython(f"its rule works out `{ast.unparse(node)}`")
