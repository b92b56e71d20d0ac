"""The only code that uses the network. It runs only for ``pvvalue update`` and ``--live``."""
