"""vertragsgen init"""

from argparse import Namespace

from vertragsgen.cli.output import Output
from vertragsgen.service.project import Project

_NEXT_STEPS = """\
Das Projekt liegt in {folder}. Lieferant, Kunden, Preise und Indexwerte darin sind erfunden.

  cd {folder}
  vertragsgen build auftrag.yaml        ein Vertrag
  vertragsgen batch kunden.csv --print  ein Serienbrief

Vor dem ersten echten Vertrag:
  1. Tragen Sie Ihre Daten in vertragsgen.yaml und tarif.yaml ein, und ersetzen Sie die Dateien in
     indizes/. In tariftests.yaml stehen die Beträge, die der Tarif ergeben soll; ändern Sie sie
     mit. „vertragsgen check“ prüft alles.
  2. Laden Sie die AVBFernwärmeV bei gesetze-im-internet.de als XML oder PDF herunter, und nennen
     Sie die Datei in vertragsgen.yaml unter „avbfernwaermev“.
  3. Für Verbraucher: „vertragsgen copy widerrufsbelehrung widerrufsformular“ legt beide Klauseln
     in clauses/ ab. Ersetzen Sie ihren Text durch die amtlichen Muster (Anlagen 1 und 2 zu
     Art. 246a EGBGB), und schreiben Sie „amtliches_muster: true“ in ihren Kopf."""


def run(arguments: Namespace, output: Output) -> int:
    paths = Project.init(arguments.folder, example=arguments.example)
    if output.as_json:
        output.written(paths)
    else:
        output.line(_NEXT_STEPS.format(folder=arguments.folder))
    return 0
