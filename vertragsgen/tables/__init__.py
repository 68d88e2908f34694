"""Tables as offices save them: `reading` gives any file as rows, `customers` makes orders."""
