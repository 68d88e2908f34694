"""An order, or the record that stands for it, read against a project and priced."""
