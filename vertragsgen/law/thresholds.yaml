# Each limit with the values it has had. A contract is held to the one in force on its date.
laufzeit_jahre:
  - {ab: 1980-04-01, wert: 10, norm: § 32 Abs. 1 AVBFernwärmeV}
verlaengerung_jahre:
  - {ab: 1980-04-01, wert: 5, norm: § 32 Abs. 1 AVBFernwärmeV}
kuendigungsfrist_monate:
  - {ab: 1980-04-01, wert: 9, norm: § 32 Abs. 1 AVBFernwärmeV}
kuendigung_erneuerbare_monate:
  - {ab: 2021-10-05, wert: 2, norm: § 3 Abs. 2 AVBFernwärmeV}
aufbewahrung_jahre:
  - {ab: 2025-01-01, wert: 8, norm: "§ 257 HGB, § 147 AO"}
baukostenzuschuss_prozent:
  - {ab: 1980-04-01, wert: 70, norm: § 9 Abs. 1 AVBFernwärmeV}
zahlungsfrist_tage:
  - {ab: 1980-04-01, wert: 14, norm: § 27 Abs. 1 AVBFernwärmeV}
vertragsstrafe_faktor:
  - {ab: 1980-04-01, wert: 2, norm: § 23 Abs. 1 AVBFernwärmeV}
# Not law but experience: heated buildings run 1,200 to 2,500 hours a year at full load.
vollbenutzungsstunden_min:
  - {ab: 1980-04-01, wert: 500}
vollbenutzungsstunden_max:
  - {ab: 1980-04-01, wert: 4000}
