"""LTLf formulas in the `plain` syntax, rewritten for aaltaf, MONA and ABC."""
import itertools
import re

TOKEN = re.compile(r"<->|<=>|->|=>|&&|\|\||<>|\[\]|\w+|\S")
SPELLINGS = {"~": "!", "wX": "N", "WX": "N", "<>": "F", "[]": "G", "V": "R", "&&": "&", "||": "|",
             "=>": "->", "<=>": "<->"}
PREFIXES = ("!", "X", "N", "F", "G")
INFIX_LEVELS = (("<->",), ("->",), ("|",), ("&",), ("U", "R", "W"))


class Formula:
    """A DAG whose nodes are true, atoms, `!`, `&`, `X` and `U`; operands precede their parents."""

    def __init__(self, text):
        self.numbers = {}
        self.atoms = {}
        self.tokens = [SPELLINGS.get(token, token) for token in reversed(TOKEN.findall(text))]
        self.root, self.bracketed = self.read_infix(0)
        if self.tokens:
            raise ValueError(f"unexpected {self.tokens[-1]}")
        self.nodes = list(self.numbers)

    def node(self, *parts):
        return self.numbers.setdefault(parts, len(self.numbers))

    def take(self):
        if not self.tokens:
            raise ValueError("the formula ends too soon")
        return self.tokens.pop()

    def read_infix(self, level):
        """The node, and the text with every operation in brackets."""
        if level == len(INFIX_LEVELS):
            return self.read_prefix()
        operands, signs = [self.read_infix(level + 1)], []
        while self.tokens and self.tokens[-1] in INFIX_LEVELS[level]:
            signs.append(self.take())
            operands.append(self.read_infix(level + 1))
        right, text = operands.pop()
        for sign, (left, before) in zip(reversed(signs), reversed(operands)):
            right = self.apply(sign, left, right)
            text = f"(({before} U {text}) | (G {before}))" if sign == "W" else (
                f"({before} {sign} {text})")
        return right, text

    def read_prefix(self):
        token = self.take()
        if token in PREFIXES:
            operand, text = self.read_prefix()
            return self.apply(token, operand), f"({token} {text})"
        if token == "(":
            inner = self.read_infix(0)
            if self.take() != ")":
                raise ValueError("expected ')'")
            return inner
        if token.lower() in ("true", "false"):
            true = self.node("true")
            return true if token.lower() == "true" else self.apply("!", true), token.lower()
        if not token.isidentifier():
            raise ValueError(f"unexpected {token}")
        name = self.atoms.setdefault(token, f"p{len(self.atoms)}")
        return self.node("atom", name), name

    def apply(self, sign, left, right=None):
        def negate(operand):
            return self.node("!", operand)

        if sign in ("!", "X"):
            return self.node(sign, left)
        if sign in ("&", "U"):
            return self.node(sign, left, right)
        if sign == "F":
            return self.node("U", self.node("true"), left)
        if sign in ("N", "G"):
            return negate(self.apply("X" if sign == "N" else "F", negate(left)))
        if sign in ("|", "R"):
            return negate(self.node("&" if sign == "|" else "U", negate(left), negate(right)))
        if sign == "->":
            return negate(self.node("&", left, negate(right)))
        if sign == "W":
            return self.apply("R", right, self.apply("|", left, right))
        return self.node("&", self.apply("->", left, right), self.apply("->", right, left))


def mona_program(formula):
    """A predicate of a position for each node, over non-empty strings."""
    traces = ", ".join(["Trace", *(name.upper() for name in formula.atoms.values())])
    bodies = {"true": "true", "!": "~n{0}(x)", "&": "n{0}(x) & n{1}(x)",
              "X": "ex1 y: y = x + 1 & n{0}(y)",
              "U": "ex1 y: x <= y & n{1}(y) & (all1 z: (x <= z & z < y) => n{0}(z))"}
    lines = ["m2l-str;", f"var2 {traces};"]
    for number, (sign, *operands) in enumerate(formula.nodes):
        body = f"x in {operands[0].upper()}" if sign == "atom" else bodies[sign].format(*operands)
        lines.append(f"pred n{number}(var1 x) = {body};")
    return "\n".join([*lines, f"ex1 first: first = 0 & n{formula.root}(first);\n"])


def blif_circuit(formula):
    """A circuit that reads a trace from its end, and outputs whether it is a model so far."""
    def gate(output, inputs, *rows):
        return [" ".join([".names", *inputs, output]), *(f"{row} 1".strip() for row in rows)]

    def wires_of(number, sign, operands):
        own, inputs = f"n{number}", [f"n{operand}" for operand in operands]
        if sign == "X":
            return [f".latch {inputs[0]} {own} 0"]
        if sign == "U":
            later = f"later{number}"
            return [f".latch {own} {later} 0", *gate(own, [*inputs, later], "-1-", "1-1")]
        if sign == "atom":
            return gate(own, operands, "1")
        return gate(own, inputs, {"true": "", "!": "0", "&": "11"}[sign])

    wires = (wires_of(number, sign, operands)
             for number, (sign, *operands) in enumerate(formula.nodes))
    return "\n".join([".model formula", " ".join([".inputs idle", *formula.atoms.values()]),
                      ".outputs model", f".latch n{formula.root} model 0",
                      *itertools.chain.from_iterable(wires), ".end\n"])
