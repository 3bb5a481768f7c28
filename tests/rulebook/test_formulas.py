"""Every shipped formula is proved, and is recognised in other clothes."""

import math

import pytest
import sympy

from auditor.data import RULES, read_toml
from auditor.notation.tree import Call, Expr, Op, Sym, symbols, walk
from auditor.notation.units import NONE
from auditor.rulebook import Clue, Rule, load
from auditor.rulebook.compiling import prove
from auditor.rulebook.equations import isolate, substitute
from auditor.rulebook.files import read_rules, rule_files
from auditor.rulebook.model import Form
from auditor.rulebook.mutations import mutants
from auditor.rulebook.symbolic import DEGREE, to_sympy, variable
from tests.reports import audited

BOOK = load()
ENTRIES = {name: entry for path in rule_files(RULES / "formulas") for name, entry in read_rules(path).formula.items()}
TOPICS = read_toml(RULES / "formulas" / "quantities.toml")["topic"]
each_rule = pytest.mark.parametrize("rule", BOOK.rules.values(), ids=list(BOOK.rules))


def context_of(rule: Rule) -> str:
    return TOPICS[rule.topic]["en"][0] if rule.topic else ""


def clues_of(form: Form, names: dict[str, str]) -> dict[str, Clue]:
    return {
        names[key]: Clue(names[key], own.meaning["en"], form.rule.example[key].unit)
        for key, own in form.variables.items()
    }


def mirrored(expr: Expr) -> Expr:
    if not isinstance(expr, Op):
        return expr
    left, right = mirrored(expr.left), mirrored(expr.right)
    return Op(expr.operator, right, left) if expr.operator in "+*" else Op(expr.operator, left, right)


def test_ids_are_unique_and_names_are_in_both_languages() -> None:
    assert len(ENTRIES) == sum(len(read_rules(path).formula) for path in rule_files(RULES / "formulas"))
    assert all(set(rule.name) == {"en", "id"} for rule in BOOK.rules.values())


@each_rule
def test_is_homogeneous_and_gives_its_example_in_every_set_of_units(rule: Rule) -> None:
    prove(rule, ENTRIES[rule.id])
    form = rule.forms[0]
    values = {variable(key): value for key, value in form.example.items()} | {DEGREE: sympy.pi / 180}
    assert float(to_sympy(form.right).subs(values)) == pytest.approx(form.example[form.left], rel=1e-3)


@each_rule
def test_does_not_depend_on_the_size_of_the_base_units(rule: Rule) -> None:
    """Homogeneity again, by scaling and through sympy, so that it does not rest on the loader's own proof."""
    for form in rule.forms:
        if all(own.fixed_unit or own.dimension == NONE for own in form.variables.values()):
            continue
        scale = {key: math.prod(map(pow, (2, 3, 5, 7), own.dimension)) for key, own in form.variables.items()}
        right = to_sympy(form.right).subs(DEGREE, math.pi / 180)
        plain = right.xreplace({variable(key): value for key, value in form.example.items()})
        scaled = right.xreplace({variable(key): value * scale[key] for key, value in form.example.items()})
        assert float(scaled) == pytest.approx(float(plain) * scale[form.left]), form.text


@each_rule
def test_is_recognised_renamed_reordered_and_rearranged(rule: Rule) -> None:
    for form in rule.forms:
        names = {key: f"ж{index}" for index, key in enumerate(form.variables)}
        clues = clues_of(form, names)
        powers = [node.right for node in walk(form.right) if isinstance(node, Op) and node.operator == "^"]
        exponents = {symbol.name for power in powers for symbol in symbols(power)}
        logarithms = [node for node in walk(form.right) if isinstance(node, Call) and node.function == "log"]
        exponents |= {symbol.name for call in logarithms for symbol in symbols(call)}
        for key in form.variables.keys() - exponents:
            if solved := isolate(form.left, form.right, key):
                formula = mirrored(substitute(solved, {old: Sym(new) for old, new in names.items()}))
                match = BOOK.match(clues[names[key]], formula, clues, context_of(rule))
                assert match, f"{form.text} for {key}"
                assert match.target.dimension == form.variables[key].dimension
                # Without its symbols, a formula may be another rule's too: a shaft's diameter is its stress rearranged.
                assert sorted(own.dimension for own in match.form.variables.values()) == sorted(
                    own.dimension for own in form.variables.values()
                )


@each_rule
def test_is_recognised_as_itself(rule: Rule) -> None:
    for form in rule.forms:
        clues = clues_of(form, {key: key for key in form.variables})
        match = BOOK.match(clues[form.left], form.right, clues, context_of(rule))
        assert match and match.rule is rule, form.text
        assert BOOK.near_miss(clues[form.left], form.right, clues, context_of(rule), rule.name["en"]) is None


NAMED = [rule for rule in BOOK.rules.values() if rule.called]


@pytest.mark.parametrize("rule", NAMED, ids=[rule.id for rule in NAMED])
def test_a_wrong_power_or_sign_is_caught(rule: Rule) -> None:
    form = rule.forms[0]
    clues = clues_of(form, {key: key for key in form.variables})
    wrong = [expr for slip, expr in mutants(form.right) if slip in ("power", "sign")]
    wrong = [expr for expr in wrong if to_sympy(expr).free_symbols]
    misses = [BOOK.near_miss(clues[form.left], expr, clues, context_of(rule), rule.called[0]) for expr in wrong]
    passed = [
        str(to_sympy(expr))
        for expr, miss in zip(wrong, misses, strict=True)
        if miss is None and not BOOK.match(clues[form.left], expr, clues, context_of(rule))
    ]
    assert any(misses)
    assert not passed


@each_rule
def test_each_form_is_left_alone_in_a_report(rule: Rule) -> None:
    mistakes = ENTRIES[rule.id].mistakes
    excuse = mistakes.unless_anywhere.get("en", [""])[0] if mistakes else ""
    for form in rule.forms:
        for name in (*rule.name.values(), *rule.called):
            report = audited(f"# {context_of(rule)} {excuse}\n\n{name}:\n\n{form.text}\n")
            assert [finding.message for finding in report.findings] == [], form.text
