"""Small mechanical changes to the part of a solution that the student would write."""

import ast
from copy import copy

SWAPS = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.Pow: ast.Mult,
    ast.USub: ast.UAdd,
    ast.And: ast.Or,
    ast.Or: ast.And,
    ast.BitAnd: ast.BitOr,
    ast.Lt: ast.Gt,
    ast.LtE: ast.GtE,
    ast.Gt: ast.Lt,
    ast.GtE: ast.LtE,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
}


def solution_lines(source):
    inside = False
    for number, line in enumerate(source.splitlines(), start=1):
        inside = "BEGIN SOLUTION" in line or (inside and "END SOLUTION" not in line)
        if inside:
            yield number


def change(node):
    """The field of this node to alter and its new value, if there is one."""
    if type(getattr(node, "op", None)) in SWAPS:
        return "op", SWAPS[type(node.op)]()
    if type(node) is ast.Compare and type(node.ops[0]) in SWAPS:
        return "ops", [SWAPS[type(node.ops[0])](), *node.ops[1:]]
    if type(node) is ast.Constant:
        if type(node.value) is bool:
            return "value", not node.value
        if type(node.value) is int:
            return "value", node.value + 1 if node.value < 10 else 2 * node.value
        if type(node.value) is float:
            return "value", 2 * node.value or 1.0


def own_nodes(node):
    """A statement's nodes, without those of the statements nested in it."""
    yield node
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.stmt):
            yield from own_nodes(child)


def mutants(source):
    """(the changed line, the whole changed source) for each single change."""
    tree, lines = ast.parse(source), set(solution_lines(source))
    for statement in ast.walk(tree):
        if not isinstance(statement, ast.stmt) or statement.lineno not in lines:
            continue
        for node in own_nodes(statement):
            if found := change(node):
                field, value = found
                original = copy(getattr(node, field))
                setattr(node, field, value)
                yield ast.unparse(statement).splitlines()[0], ast.unparse(tree)
                setattr(node, field, original)
