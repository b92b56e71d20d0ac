"""Bringing the worksheet functions into Excel and LibreOffice."""

CATEGORY = "Solar (pvvalue-xl)"

# Python then takes no code from the working folder, which may be a stranger's, or from the
# spreadsheet's own PYTHONPATH. -I would also hide a package installed for one user.
ISOLATED = ("-E", "-P")
