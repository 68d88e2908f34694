"""The rules that every contract is held to. `docs/rules.md` lists them."""

from vertragsgen.checks.rules import (
    consumer,
    conversion,
    ordinance,
    plausibility,
    price_wording,
    supplier,
)
from vertragsgen.checks.rules.rule import Rule

RULES: tuple[Rule, ...] = tuple(
    member
    for module in (ordinance, consumer, conversion, plausibility, price_wording, supplier)
    for member in vars(module).values()
    if isinstance(member, Rule)
)
