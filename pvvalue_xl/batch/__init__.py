"""Many systems at once: a table in and a table out, and a folder of workbooks made anew."""
