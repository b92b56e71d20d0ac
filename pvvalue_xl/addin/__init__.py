"""Bringing the worksheet functions into Excel and LibreOffice."""
