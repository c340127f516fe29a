"""Evaluates the formulas of a derivation, as its text displays them, in SymPy."""

import json
import re
import subprocess

import sympy

TOKEN = re.compile(r"\d+(?:\.\d+)?|[A-Za-z]\w*|_\w+|\S")
PROSE = re.compile(r"\b(the|The|and|is|are|for|with|where|Write|give|gives|Here|Each|every)\b|\]\^inf")
t = sympy.Symbol("t", positive=True)
x = sympy.Symbol("x", positive=True)
FUNCTIONS = {name: getattr(sympy, name) for name in "exp log sqrt sin cos tan tanh atan".split()}
FUNCTIONS.update(Gamma=sympy.gamma, pi=sympy.pi, inf=sympy.oo, t=t, x=x, delta=lambda k: sympy.Integer(int(k == 0)))


class Formula:
    """Called with a dictionary of names, it gives its value. A sequence is a function, in either kind of bracket."""

    def __init__(self, text):
        self.tokens = TOKEN.findall(text) + [None]
        self.names = set(self.tokens)
        self.value = self.expression()
        assert self.tokens == [None], text

    def __call__(self, names):
        return sympy.sympify(self.value(names))

    def take(self, *wanted):
        return self.tokens.pop(0) if self.tokens[0] in wanted else None

    def expression(self):
        terms = [(self.take("-"), self.term())]
        while sign := self.take("+", "-"):
            terms.append((sign, self.term()))
        return lambda names: sum(-term(names) if sign == "-" else term(names) for sign, term in terms)

    def term(self):
        factors = [("*", self.factor())]
        while sign := self.take("*", "/"):
            factors.append((sign, self.factor()))
        return lambda names: sympy.Mul(*(one(names) ** (1 if sign == "*" else -1) for sign, one in factors))

    def factor(self):
        if self.take("sum"):
            index = self.tokens[1]
            del self.tokens[:3]
            first = self.expression()
            del self.tokens[:2]
            last, body = self.primary(), self.term()
            return lambda names: sympy.Add(
                *(body({**names, index: sympy.Integer(k)}) for k in range(first(names), last(names) + 1))
            )
        if self.tokens[:2] == ["D", "^"]:
            del self.tokens[:2]
            order, operand = self.primary(), self.factor()
            return lambda names: names["D"](operand(names), order(names))
        if self.tokens[1:7] == list("^(-1)("):
            self.tokens[:6] = [self.tokens[0] + "^-1"]
        base = self.postfixed()
        if not self.take("^"):
            return base
        exponent = self.postfixed()
        return lambda names: base(names) ** exponent(names)

    def primary(self):
        if self.take("("):
            inner = self.expression()
            self.take(")")
            return inner
        token = self.tokens.pop(0)
        if token[0].isdigit():
            return lambda names: sympy.Rational(token)
        otherwise = FUNCTIONS.get(token, sympy.Symbol(token, positive=True))
        return lambda names: names.get(token, otherwise)

    def postfixed(self, value=None):
        if value is None and self.tokens[1] == "[":
            self.tokens[0] += "[]"
        value = value or self.primary()
        if self.take("(", "["):
            arguments = [self.expression()]
            while self.take(","):
                arguments.append(self.expression())
            self.take(")", "]")
            return self.postfixed(lambda names: value(names)(*(one(names) for one in arguments)))
        if self.take("'"):
            return self.postfixed(lambda names: sympy.diff(value(names), t))
        if self.take("!"):
            return lambda names: sympy.factorial(value(names))
        if by := self.take("_x", "_xx", "_xxx"):
            return lambda names: sympy.diff(value(names), x, len(by) - 1)
        return value


def run(model, *flags):
    return subprocess.check_output(["odeseries", "series", "-e", model, *flags], text=True)


def components(model, *flags):
    unknowns = json.loads(run(model, *flags, "--format", "json"))["unknowns"]
    return {name: [Formula(text)({}) for text in own["components"]] for name, own in unknowns.items()}


def displays(model, *flags, after):
    """The sides of each displayed equation, from the sentence that holds `after` to the results."""
    text = run(model, *flags, "--show", "steps").split("The components are")[0]
    lines = text[text.index(after):].splitlines()[1:]
    return [re.split(r" = (?![^\[]*\])", line) for line in lines if " = " in line and not PROSE.search(line)]


def define(names, lines, index, wanted):
    """Makes a sequence of each name in `wanted` from its rule, and from any value at 0. Returns the other lines."""
    rules, others = {}, []
    for sides in lines:
        head = re.fullmatch(rf"(\w+)([(\[])({index}|0)[)\]]", sides[0])
        key = head and (head[1] + ("[]" if head[2] == "[" else ""), head[3])
        if head and wanted(head[1]) and key not in rules:
            rules[key] = Formula(sides[1])
        else:
            others.append(sides)

    def sequence(name):
        def member(k):
            rule = rules.get((name, "0")) if k == 0 else None
            return sympy.S.Zero if k < 0 else (rule or rules[name, index])({**names, index: k})

        return member

    names.update({name: sequence(name) for name, _ in rules})
    return others


def is_zero(e):
    """To 25 digits, at one point."""
    e = sympy.sympify(e)
    values = {symbol: sympy.Rational(3 + k, 7 + 2 * k) for k, symbol in enumerate(sorted(e.free_symbols, key=str))}
    return abs(e.subs(values).evalf(40, chop=1e-30)) < 1e-25
