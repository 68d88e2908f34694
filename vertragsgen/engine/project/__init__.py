"""A supplier's folder, loaded: settings, defaults and writers."""
