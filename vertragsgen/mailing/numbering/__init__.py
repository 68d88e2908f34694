"""Which row has which Vertragsnummer, in this run and in every later one."""
