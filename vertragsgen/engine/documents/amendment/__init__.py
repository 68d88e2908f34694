"""Works out what a Nachtrag changes: the terms, the tariff and the signed wording."""
