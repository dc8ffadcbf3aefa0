"""Finds the ways in which every goal could be proved and the whole still not hold."""
import graphlib
import re
from pathlib import Path
from typing import Iterator

from wp import Unit

# Its contract is assumed; docs/proofs.md says why.
TRUSTED = {"vf_unpack": "src/core/unpack.c"}

HEAD = re.compile(r"^(?:VF_\w+ |static |inline )*\w+[ *]+(\w+)\([^;{}]*?\)(?: /\*@ ghost .*?\*/)?\s*([;{])",
                  re.M)
ASSUMPTION = re.compile(r"\b(?:axiom|axiomatic|admit|assumes)\b|terminates\s+\\false")
CONDITIONAL = re.compile(r"^\s*#\s*(?:if\b|ifdef|elif|else|ifndef(?! (?:VF_CORE|PROOFS|SPEC)_))", re.M)


def annotations(text: str) -> str:
    blocks = "\n".join(re.findall(r"/\*@.*?\*/|//@[^\n]*", text, re.S))
    return re.sub(r"//(?!@)[^\n]*", "", blocks)


def has_contract(before: str) -> bool:
    """Whether the text ends in an annotation with both a frame and a result."""
    start = max(before.rfind("/*@"), before.rfind("/@"))
    contract = before[start:].rstrip()
    ends = re.findall(r"\*/|@/", contract)
    return (start >= 0 and len(ends) == 1 and contract.endswith(ends[0])
            and "assigns" in contract and "ensures" in contract)


def faults(root: Path, units: list[Unit]) -> Iterator[str]:
    texts = {str(path.relative_to(root)): path.read_text()
             for folder in ("spec", "src/core", "proofs") for path in sorted((root / folder).rglob("*"))
             if path.suffix in (".c", ".h", ".acsl")}
    proved = {unit.path for unit in units}
    contracts: set[str] = set()
    definitions: dict[str, str] = {}
    for name, text in texts.items():
        if name.endswith(".c") and name not in proved and name not in TRUSTED.values():
            yield f"{name} is not listed in proofs/units.txt"
        for found in ASSUMPTION.findall(annotations(text)):
            yield f"{name} assumes something: '{found}'"
        if CONDITIONAL.search(text):
            yield f"{name} is compiled conditionally, so the prover may see other code than runs"
        if not name.endswith(".c") and re.search(r"\blemma\b", annotations(text)):
            yield f"{name} has a lemma, which belongs in a .c file"
        for head in HEAD.finditer(text):
            if has_contract(text[:head.start()]):
                contracts.add(head[1])
            if head[2] == "{":
                definitions[head[1]] = name
    for function, name in definitions.items():
        if function not in contracts:
            yield f"{name}: {function} has no contract with `assigns` and `ensures`"
        if name not in proved and function not in TRUSTED:
            yield f"{name}: {function} is neither proved nor declared trusted"
    for function in sorted(contracts - definitions.keys()):
        yield f"the contract of {function} has no body to prove it"

    # A file takes the contracts of the others as given, so no two may rest on each other.
    uses = {name: {home for function, home in definitions.items()
                   if home != name and re.search(rf"\b{function}\(", texts[name])}
            for name in proved & texts.keys()}
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as cycle:
        yield f"these proofs rest on each other: {', '.join(cycle.args[1])}"
