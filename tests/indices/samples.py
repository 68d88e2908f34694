"""Each download format in small, with invented values."""

FOOTER = '__________\n"Hinweis:\n2023;Januar;1,0\nEnde"\n© Statistisches Bundesamt (Destatis)\n'

OWN = """# erfundene Werte; "ohne Gewähr
reihe;periode;wert;basis;vorlaeufig
holz;2023-12;101,5;2020=100;
holz;2024-01;102.0;2020;p
holz;2024-Q1;103;2020;nein
holz;2024;...;2020;
"""

TABLE_OLD = """GENESIS-Tabelle: 61111-0002
Consumer price index (incl. rates of change):;;;;
Germany, months;;;;
Germany;;;;
;;Consumer price index;Change on previous year's month;Change on previous month
;;2020=100;in (%);in (%)
2023;December;101.5;+3.1;-
2024;January;102.0;+2.9;+0.5
2024;February;...;...;...
__________
created: 2024-02-21 / 20:00:51
"""

TABLE_NEW = f"""Tabelle: 61111-0002
Verbraucherpreisindex: Deutschland, Monate;;;;
Deutschland;;;;;
;;Verbraucherpreisindex;;Veränderung zum Vormonat;
;;2020=100;2020=100;in (%);in (%)
2023;November;x;;.;
;Dezember;101,5;e;-;
2024;Januar;102,0;p;0,5;p
;März;/;;...;
{FOOTER}"""

SERIES_IN_COLUMNS = f"""GENESIS-Tabelle: 61111-0004
Deutschland;;;
Verbraucherpreisindex (2020=100);;;
;;CC13-0455 Fernwärme;CC13-0451 Strom
2023;Dezember;101,5;201,5
2024;Januar;102,0;-
{FOOTER}"""

SERIES_IN_ROWS = f"""Tabelle: 61111-0004
Deutschland;;;;;;;
Verbraucherpreisindex (2020=100);;;;;;;
;;2023;;2024;;;
;;Dezember;;Januar;;Februar;
CC13-0455;  Fernwärme;101,5;e;102,0;p;...;
CC13-0451;  Strom;201,5;e;.;;...;
{FOOTER}"""

FLAT_OLD = (
    "Statistik_Code;Zeit;1_Merkmal_Code;1_Auspraegung_Code;1_Auspraegung_Label;"
    "2_Merkmal_Code;2_Auspraegung_Code;2_Auspraegung_Label;"
    "PREIS1__Verbraucherpreisindex__2020=100;PREIS1__Verbraucherpreisindex__q;"
    "Verbraucherpreisindex__CH0004\n"
    "61111;2023;CC13A5;CC13-0455;  Fernwärme;MONAT;MONAT12;Dezember;101,5;e;3,1\n"
    "61111;2024;CC13A5;CC13-0455;  Fernwärme;MONAT;MONAT01;Januar;102,0;p;2,9\n"
    "61111;2023;CC13A5;CC13-0451;  Strom;MONAT;MONAT12;Dezember;201,5;e;.\n"
)

FLAT_HEAD = (
    "statistics_code;time;1_variable_attribute_code;1_variable_attribute_label;"
    "2_variable_attribute_code;2_variable_attribute_label;"
    "value;value_unit;value_variable_code;value_variable_label;value_q\n"
)
FLAT_NEW = FLAT_HEAD + (
    "61111;2024;MONAT01;January;DG;Germany;0.5;%;PREIS1;in;p\n"
    "61111;2024;MONAT01;January;DG;Germany;102.0;2020=100;PREIS1;Consumer price index;p\n"
    "61111;2023;MONAT12;December;DG;Germany;101.5;2020=100;PREIS1;Consumer price index;e\n"
    "61111;2024;MONAT02;February;DG;Germany;...;2020=100;PREIS1;Consumer price index;\n"
)


def saved(folder, content, name="index.csv"):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path
