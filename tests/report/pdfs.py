"""Reading a PDF back, with poppler."""

import re
import shutil
import subprocess

from tests.calc import missing


def pages_of(content):
    """The text of each page, in one line."""
    tool = shutil.which("pdftotext") or missing("needs pdftotext")
    text = subprocess.run([tool, "-raw", "-", "-"], input=content, capture_output=True).stdout
    return [" ".join(page.split()) for page in text.decode().split("\f")[:-1]]


def is_upright_letter(content):
    return set(re.findall(rb"/MediaBox\s*\[([^]]*)]", content)) == {b"0 0 612 792"}
