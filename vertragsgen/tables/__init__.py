"""Tables as offices save them: the low-level reader, and customer lists on top of it."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from vertragsgen.tables.customers.fields import FieldKind, order_fields
    from vertragsgen.tables.customers.reading import CustomerList, read_customer_list
    from vertragsgen.tables.customers.rows import ListRow
    from vertragsgen.tables.customers.settings import ListSettings
else:
    _MODULES = {
        "FieldKind": "fields",
        "order_fields": "fields",
        "CustomerList": "reading",
        "read_customer_list": "reading",
        "ListRow": "rows",
        "ListSettings": "settings",
    }

    def __getattr__(name):
        # Every command loads the settings and the index reader; few need the list reader.
        if name not in _MODULES:
            raise AttributeError(name)
        return getattr(import_module(f"{__name__}.customers.{_MODULES[name]}"), name)


__all__ = [
    "CustomerList",
    "FieldKind",
    "ListRow",
    "ListSettings",
    "order_fields",
    "read_customer_list",
]
