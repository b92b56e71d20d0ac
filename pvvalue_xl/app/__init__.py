"""The app: pages in a browser, served from this computer.

A page keeps all that was typed, as one dict of texts, and sends it whole with each request. The
server holds only the files, which that dict names by their ids. So each module's work is a plain
function of the two, and only `routes` and `server` know of Flask.
"""
