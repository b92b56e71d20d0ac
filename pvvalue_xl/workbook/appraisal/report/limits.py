"""The report's last page: what it assumes, the published evidence, conditions and the signature."""

from pvvalue_xl.formula import quoted, shown
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.appraisal.report import lists
from pvvalue_xl.workbook.book import Sheet

ASSUMPTIONS = (
    "This report is the output of a valuation tool. It is not by itself an appraisal, and its "
    "figures are only information until the appraiser has judged them. Keep it in the workfile.",
    "Unless a warning says otherwise, the system is assumed to be permitted, sound and working. "
    "The tool has not inspected it, its roof, its title or its contracts.",
    "Output that was not entered or measured is modeled from typical weather. Prices are averages, "
    "assumed to grow at one steady rate. Time-of-use prices are not modeled.",
    "Export terms come from a model-compiled table of utilities' rules, whose quality is uneven. "
    "Rules can change, so confirm them with the utility.",
    "The cost of a new system is a national figure unless it was entered. Nothing is counted "
    "after the years valued, nor for backup power. Nothing here is tax or legal advice.",
)
_AT_15_PERCENT = shown("value_at_market_rate", "$#,##0")
EVIDENCE = (
    (
        "Gillingham and Watten, Regional Science and Urban Economics 107, 2024",
        "="
        + quoted("Prices of homes with owned systems match their savings discounted at about 15%.")
        + f'&IF(sound," At that rate, this system\'s are worth "&{_AT_15_PERCENT}&".","")',
    ),
    (
        "Hoen and others, Selling into the Sun, Berkeley Lab, 2015",
        "In a study of 22,822 sales from 2002 to 2013, buyers paid about $4 a watt, which was "
        "close to the net cost of a system at that time.",
    ),
    (
        "Adomatis and Hoen, Appraising into the Sun, 2015",
        "In 43 paired sales, the premium averaged $14,329, or 3.74% of the price.",
    ),
    (
        "Leasing into the Sun, Berkeley Lab, 2017",
        "It found no significant premium for systems that a third party owns.",
    ),
)


def write(sheet: Sheet) -> None:
    sheet.across("Assumptions and limiting conditions", style.HEADING, points=17)
    for number, words in enumerate(ASSUMPTIONS, 1):
        sheet.across(f"{number}. {words}", style.PARAGRAPH)
    sheet.heading("Published evidence: context, and not support for this value")
    for study, found in EVIDENCE:
        sheet.put(1, study, style.CAPTION, span=2)
        sheet.put(3, found, style.SMALL, span=4, room_for=140)
        sheet.down()
    sheet.heading("Conditions for the lender to clear")
    lists.write(sheet, lists.item("conditions"), 13, "Underwriting")
    sheet.heading("Appraiser's commentary")
    described = 'IF(uad_description_read="","",uad_description_read&CHAR(10))'
    sheet.across(
        f'={described}&SUBSTITUTE(commentary_read,CHAR(10)," ")', style.PARAGRAPH, points=130
    )
    _signature(sheet)


def _signature(sheet: Sheet) -> None:
    sheet.put(1, "=appraiser_read", style.SIGNED, span=2, room_for=70)
    sheet.put(3, None, style.SIGNED, span=3)
    sheet.put(6, None, style.SIGNED)
    sheet.down()
    for column, label in ((1, "Appraiser"), (3, "Signature"), (6, "Date")):
        sheet.put(column, label, style.REMARK)
    sheet.down()
    sheet.across(
        '="pvvalue-xl "&product_version&", workbook format "&format_version&". Data: solar "'
        '&solar_built&IF(has_prices,", state prices "&price_year,"")&", utility prices "'
        f'&utility_year&", mortgage rates "&{shown("mortgage_week", style.DATE)}&". PV Value is '
        'a registered trademark of its owners; pvvalue-xl is independent of them."',
        room_for=240,
    )
