"""The party block and the signature lines."""

from collections.abc import Callable, Mapping

from vertragsgen.assembly import people
from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.values.fields import has_own_address
from vertragsgen.assembly.values.value import LONG_GAP_MM, Value, gap
from vertragsgen.document.blocks import Parties, Party, Signatures, Signer
from vertragsgen.document.inline import Inlines, Text, lines
from vertragsgen.german.dates import format_date
from vertragsgen.inputs.parties import Company, Customer, Person

Lookup = Callable[[str], Inlines]
"""A function that prints the value at a path. It returns nothing where a ruled gap is due."""
_GROUPS = {"Eheleute": "den Eheleuten", "Familie": "der Familie"}


def party_block(scope: Scope, lookup: Lookup, arguments: Mapping[str, str]) -> Parties:
    roles, supplier = scope.contract.layout.rollen, scope.project.supplier
    companies = (supplier, *supplier.weitere)
    supplier_lines: list[Inlines] = []
    for company in companies:
        supplier_lines += [(Text("sowie"),)] * bool(supplier_lines) + _company_lines(company)
    customer_role = _role(roles.kunde.name, people.are_several(scope.order.kunde))
    supplier_role = _role(arguments.get("lieferant", roles.lieferant.name), len(companies) > 1)
    customer_lines = _empty_lines(scope) if scope.is_form else _customer_lines(scope, lookup)
    return Parties(
        (
            Party("zwischen", tuple(customer_lines), customer_role),
            Party("und", tuple(supplier_lines), supplier_role),
        )
    )


def _role(name: str, together: bool) -> Inlines:
    lead = "– nachfolgend gemeinsam " if together else "– nachfolgend "
    return (Text(lead), Text(f"„{name}“", bold=True), Text(" genannt –"))


def _company_lines(company: Company) -> list[Inlines]:
    def line(label: str, text: str | None, name: str) -> Inlines:
        return _labelled(label, _field_text(text, f"lieferant.{name}")) if text else ()

    short = company.kurzname if company.kurzname != company.firma else None
    name = (Text(company.firma, bold=True, field="lieferant.firma"),)
    contacts = (
        line("Telefon: ", company.telefon, "telefon"),
        line("E-Mail: ", company.email, "email"),
    )
    rows = (
        name + ((Text(f" (kurz: {short})", field="lieferant.kurzname"),) if short else ()),
        line("", people.one_line_address(company), "anschrift"),
        line("", company.registereintrag, "register"),
        line("vertreten durch ", company.vertreter, "vertreter"),
        _side_by_side(*contacts),
    )
    return [row for row in rows if row]


def _customer_lines(scope: Scope, lookup: Lookup) -> list[Inlines]:
    def line(label: str, path: str, width: int = LONG_GAP_MM) -> Inlines:
        return _labelled(label, lookup(path) or gap("", width))

    customer = scope.order.kunde
    has_name = isinstance(scope.lookup("kunde.name"), Value)
    rows = _name_lines(customer) if has_name else [lookup("kunde.name")]
    rows.append(line("", "kunde.anschrift"))
    if customer.is_firm or customer.vertreter:
        rows.append(line("vertreten durch ", "kunde.vertreter"))
    if customer.is_firm and customer.vertreter and (contacts := people.persons(customer)):
        names = ", ".join(map(people.full_name, contacts))
        rows.append(_labelled("Ansprechperson: ", _field_text(names, "kunde.name")))
    rows.append(
        _side_by_side(line("Telefon: ", "kunde.telefon", 36), line("E-Mail: ", "kunde.email", 52))
    )
    if customer.kundennummer:
        rows.append(line("Kundennummer: ", "kunde.kundennummer"))
    if has_own_address(scope.order):
        rows.append(line("Lieferanschrift: ", "objekt.anschrift"))
    return rows


def _name_lines(customer: Customer) -> list[Inlines]:
    body = people.organisation_name(customer)
    named = () if customer.is_firm else people.persons(customer)
    addition = [_field_text(customer.zusatz, "kunde.zusatz")] if customer.zusatz else []
    if not body and not customer.personen and people.are_several(customer):
        # Several people in one name field are printed as they were written.
        name = _bold(people.addressed_name(customer))
        births = _side_by_side(
            *(_birth(person) for person in (*named, Person())[: max(2, len(named))])
        )
        return [name, *addition, _labelled("geboren am ", births)]
    rows = list(map(_person_line, named))
    if body:
        return [_bold(body) + ((Text(", bestehend aus"),) if rows else ()), *rows, *addition]
    group = _GROUPS.get(str(customer.anrede))
    return [*([(Text(group),)] if group else []), *rows, *addition]


def _person_line(person: Person) -> Inlines:
    name = _bold(people.addressed_name(person))
    return name if person.anrede == "Firma" else (*name, Text(", geboren am "), *_birth(person))


def _birth(person: Person) -> Inlines:
    return (Text(format_date(person.geburtsdatum)),) if person.geburtsdatum else gap("", 28)


def _empty_lines(scope: Scope) -> list[Inlines]:
    consumer = scope.order.kunde.is_consumer
    first = ("Name, Vorname: ", "geboren am: ") if consumer else ("Firma: ", "vertreten durch: ")
    labels = (*first, "Straße, Hausnummer: ", "PLZ, Ort: ", "Telefon, E-Mail: ")
    return [
        _labelled(label, gap("", LONG_GAP_MM))
        for label in (*labels, "Lieferanschrift, falls abweichend: ")
    ]


def signature_block(scope: Scope, lookup: Lookup, arguments: Mapping[str, str]) -> Signatures:
    roles, who = scope.contract.layout.rollen, arguments.get("wer")
    customer_role = arguments.get("kunde", roles.kunde.name)
    supplier_role = arguments.get("lieferant", roles.lieferant.name)
    if who == "einer":
        return Signatures((Signer(customer_role, ()),))
    customer, supplier = scope.order.kunde, scope.project.supplier
    signers = []
    if who != "lieferant":
        lookup("kunde.name")
        names = people.signer_names(customer)
        proxy = people.representative(customer) if len(names) == 1 else None
        signers += [Signer(customer_role, _signing(name, proxy, "kunde")) for name in names]
    if who != "kunde":
        signers += [
            Signer(supplier_role, _signing(company.firma, company.vertreter, "lieferant"))
            for company in (supplier, *supplier.weitere)
        ]
    return Signatures(tuple(signers))


def _signing(name: str, proxy: str | None, side: str) -> Inlines:
    rows = [_field_text(name, f"{side}.name")] if name else []
    if proxy:
        rows.append(_labelled("vertreten durch ", _field_text(proxy, f"{side}.vertreter")))
    return lines(rows)


def _field_text(text: str, field: str) -> Inlines:
    return (Text(text, field=field),)


def _bold(name: str) -> Inlines:
    return (Text(name, bold=True, field="kunde.name"),)


def _labelled(label: str, content: Inlines) -> Inlines:
    return (Text(label), *content) if label else content


def _side_by_side(*items: Inlines) -> Inlines:
    return tuple(inline for item in items if item for inline in (Text(" · "), *item))[1:]
