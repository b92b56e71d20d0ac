"""Reading what a utility's meter or an inverter recorded. docs/meters.md gives the rules.

`download.read` gives a file's readings by what they measure. `use`, `output` and `grid` each
take from them what one calculation needs, or refuse them.
"""
