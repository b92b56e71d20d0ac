"""The phrases by which a listing speaks of solar, as patterns for lower-case text.

They are model-written, from how agents and MLS pick lists commonly put things. Every repetition
is bounded, so that a long remark takes time in proportion to its length.
"""

import re


def _any(*choices: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z])(?:{'|'.join(choices)})(?![a-z])")


def _words(most: int) -> str:
    """Up to this many words, within one clause."""
    return rf"(?:[\w'$.%-]{{1,25}}(?<!\.) ){{0,{most}}}?"


_LESSORS = r"sun ?run|sunnova|solar ?city|vivint solar|sungevity|posigen|everbright|lightreach"
_PARTS = r"panels?|systems?|arrays?|modules?|electric(?:ity)?|power|energy|equipment|pv"
_SOLAR = rf"(?:solar|photo-?voltaics?|pv)(?:[ -](?:{_PARTS})){{0,3}}"
_WATER = r"pool|spa|hot ?tub|(?:domestic )?hot[ -]water|water|dhw|h2o"
_GADGETS = (
    r"screens?|screened|screening|sun ?screens?|shades?|blinds?|film|tint(?:ed|ing)?|glass|windows?"
    r"|tubes?|tubular|tunnels?|sky ?lights?|lights?|lighting|lamps?|lit|lanterns?|fans?|vents?"
    r"|ventilation|blankets?|covers?|gates?|fountains?|pumps?|cameras?|chargers?|fenc(?:e|ing)"
)
_WISH = (
    r"ready|wired|wiring|pre-?wir(?:ed?|ing)|plumbed|pre-?plumbed|prepped|conduit|perfect|ideal|great|excellent"
    r"|good|suited|suitable|oriented|positioned|room|space|potential|option|opportunity|approved"
    r"|exposure|set up|candidate|quotes?|bids?|plans?|allowance|credit"
)
_OTHER_THINGS = (
    r"propane|(?:gas |oil |fuel )?tanks?|water|softeners?|(?:hot )?water heaters?|alarm|security"
    r"|land|lots?|ground|parking|garage|spaces?|storage|dock|slip|mineral|furnace|boiler|hvac"
    r"|appliances|generator|tenants?|renters?|units?|adu|casita|apartment|pasture|grazing|well"
    r"|roof(?! ?top|[ -]mount| solar)|hoa|assessments?|bonds?|sid|lid|mello[ -]roos|sewer|furniture"
    r"|wind|turbine|refrigerator|washer|dryer|hot tub|shed|batter(?:y|ies)"
    r"|tax(?:es)?|dues|fees?|costs?|commissions?|warranty|membership|mortgage|insurance|repairs"
)
_HOME = r"homes?|house|property|residence|condo"
_TENURE = r"owned|leased?|rented|paid[ -](?:off|in full|for)|purchased|financed"
_AGREEMENT = r"leas(?:e|es|ed|ing)|ppas?|power purchase(?: agreements?)?"
_NOT_POWER_TOO = r"(?! (?:and|&) (?:powers?|(?:the )?(?:house|home)|electric))"
_BOUGHT_OUT = r"paid[ -]?off|pay(?:ing|s)?[ -]?off|bought[ -]out|buy(?:ing)?[ -]?out"
_PAID = rf"{_BOUGHT_OUT}|paid[ -]?in[ -]full"

# A quick test, which spares most remarks all the others.
WORTH_READING = re.compile(rf"solar|voltaic|pv|kw|watt|panels|ppa|power purchase|{_LESSORS}")

# Line breaks are often lost, which joins a word to "solar".
RUN_TOGETHER = re.compile(
    r"(?i)solar(?!i[uasz]|city|edge|s?\b|[aeo]\b)(?=[a-z])|(?:owned|leased|paid)(?=solar)"
)

# The word "solar", where it does not mean that this home makes electricity.
LOOK_ALIKE = _any(
    rf"solar[ -](?:(?:powered|operated|assisted) )?(?:(?:attic|roof|window|sun|landscape|path"
    r"|garden|yard|outdoor|exterior|security|motion|accent|deck|driveway|entry|electric|well|pool"
    rf"|pathway|exhaust|roller|light)[ -]){{0,2}}(?:{_GADGETS})",
    r"solar (?:(?:pull|roll|drop)[ -]?(?:down|up)|motorized|retractable) (?:\w+ )?"
    r"(?:shades?|screens?|blinds?)",
    rf"solar[ -](?:panels? )?(?:(?:powered|assisted) )?(?:heat(?:ed|ing|ers?)?|thermal|collectors?)"
    rf"(?: (?:{_WATER}|panels?|systems?)){{0,2}}",
    rf"solar[ -](?:(?:powered|assisted) )?(?:swimming )?(?:{_WATER})"
    r"(?:[ -](?:heat(?:ers?|ing)?|panels?|systems?|tank)){0,2}",
    rf"{_SOLAR} (?:\w+ )?(?:for|to heat|heats?|that heats?|heating|warms?) (?:the |your )?"
    rf"(?:heat(?:ing)? (?:the )?)?(?:swimming )?(?:{_WATER}){_NOT_POWER_TOO}",
    rf"(?:{_WATER})(?: heat(?:ers?|ing)?)?(?: is| are)? heated (?:by|with|via) {_SOLAR}",
    rf"(?:{_WATER}|heat|heating|heaters?|thermal)(?:[ -]|: ?)solar(?! (?:electric|pv|is|power))"
    r"(?: (?:panels?|systems?))?",
    rf"{_SOLAR}[ -](?:ready|readiness|capab\w+|compatib\w+|pre-?wir\w+|wiring|conduit|potential"
    r"|option(?:al)?|prep\w*|friendly|possible|available|stub\w*|hook-? ?ups?)",
    rf"{_SOLAR} (?:can|could|may) be (?:added|installed)",
    rf"(?:{_WISH}) (?:\w+ )?(?:for|to add|to install|of adding) (?:a |an |your |future |adding )"
    rf"{{0,2}}(?:own )?{_SOLAR}",
    rf"(?:future|optional|add|adding|install|consider|go|retrofit(?: it)?(?: with)?) "
    rf"(?:your own |a )?{_SOLAR}",
    r"passive[ -]solar|solar (?:gain|exposure|orientation|access|design|eclipse|easement|rights)",
    rf"(?:community|shared) {_SOLAR}|solar (?:farm|garden|field|plant|subscription)s?",
    r"solar (?:way|street|st|drive|dr|lane|ln|court|ct|road|rd|avenue|ave|circle|cir|place|blvd"
    r"|heights|estates|hills|ridge|terrace|trail)",
    rf"(?:neighbou?r(?:s|'s|s'|ing)?|next door|(?:other|nearby|many) homes|clubhouse) {_words(3)}"
    rf"{_SOLAR}",
    rf"{_SOLAR} (?:next door|across the street|on the neighbou?r\S*|on neighbou?ring)",
    r"pv (?:schools?|unified|mall|high|estates|peninsula|drive|dr|country|golf|views?|hills|area)",
    # Palos Verdes, Paradise Valley and Prescott Valley.
    rf"(?:in|near|to|heart of|downtown|north|south|east|west) pv(?![ -](?:{_PARTS}|solar))",
)
ABSENT = _any(
    rf"(?:no|without|non|not|(?:not|n't|never) (?:have|has|had|include)|doesn't have|lacks)[ -]"
    rf"(?:any |a )?(?:(?:owned|leased|rooftop) )?{_SOLAR}"
    rf"(?![ -](?:{_PARTS}|{_AGREEMENT}|loans?|payments?|liens?|bills?|contracts?|debt|fees?))",
    rf"{_SOLAR} ?[:=?-] ?(?:no|none|n|n/a|false)(?= ?(?:$|[.,;|]))",
    rf"{_SOLAR} (?:(?:was|were|has|have|had|been|will|to|be|is|are|being) ){{0,3}}"
    r"(?:removed(?! and re)|excluded|taken down)",
    rf"{_SOLAR} (?:(?:is|are|do|does|will) )?not (?:included|convey|installed|stay)",
)
MENTION = _any(
    r"solar|photo[ -]?voltaics?|pv|ppa|power purchase agreement",
    _LESSORS,
    r"[\d.]{1,6}[ -]?(?:kw|kilowatts?) (?:(?:dc|owned|leased|roof\S*|grid\S*|paid[ -]off"
    r"|sunpower|tesla|enphase|ground\S*) ){0,2}(?:system|array|panels)",
    r"(?:[6-9]|[1-9]\d)[ -](?:(?:owned|leased|rooftop|roof|paid[ -]off|sunpower|tesla|lg) )?panels",
)

# Something else is owned, leased or paid off.
OTHER_TENURE = _any(
    rf"(?:{_TENURE})[ -](?:\d+[ -]?(?:gal\w*|car) )?(?:{_OTHER_THINGS})(?! (?:and|&) solar)",
    rf"(?<!solar and )(?<!solar & )(?<!panels and )(?:{_OTHER_THINGS}|{_HOME})"
    r"(?: systems?| rights)?"
    rf"(?: (?:is|are|was|were|has|have|been|currently|being)){{0,3}}[ -](?:{_TENURE})"
    rf"(?![ -]{_words(2)}(?:solar|pv|photo|[\d.]+ ?kw|panels))",
    r"(?:bank|lender|hud|corporate|government|family|estate|agent|broker|builder|investor|privately"
    r"|pre|previously|locally|lovingly|one|single)[ -]owned(?! (?:solar|pv))",
    rf"(?<!solar )(?:owned|purchased) (?:{_HOME}|and (?:loved|cared|maintained|occupied)"
    r"|by (?:the )?(?:same|one|original))",
    r"lease[ -]?(?:back|hold)",
    r"(?<![-:] )(?<!solar )(?<!panels )lease[ -]?(?:option|to[ -]own|purchase)(?! solar)",
    r"leased (?:to|until|through|out)"
    r"(?! (?:sun|viv|tesla|solar))(?= (?:a |the )?(?:tenant|renter|long|great|month))",
    r"(?:for|month[ -]to[ -]month|short[ -]term|rental) lease|(?:lease|leasing) restrictions",
    r"(?:assumable )?(?:va|fha|usda|conventional|home) (?:loan|financing)|assumable mortgage",
)
NOT_LEASED = _any(
    rf"(?:no|not|never|non|without|isn't|aren't|nor|zero|instead of|rather than|unlike)[ -]"
    rf"(?:(?:a|an|any|on|under|the|more|monthly|pesky|costly|expensive|solar|panel|loans?,?|or"
    rf"|liens?,?)[ /]){{0,4}}(?:{_AGREEMENT}|rented|third[ -]party(?:[ -]owned)?)"
    rf"(?:(?:,? or |,? nor |, |/)(?:an? )?(?:{_AGREEMENT}|loans?|financed))*"
    r"(?! (?:payments?|fees?|escalat\w+|increases?|buy[ -]?out|transfer fee))"
    r"(?: to (?:assume|take over))?",
    r"lease[ -]free",
    r"(?:no need|n't have|not have|never have|don't need) to (?:assume|take over|worry about) "
    rf"(?:an? |any )?(?:solar )?(?:{_AGREEMENT})",
)
NO_PAYMENT = _any(
    r"(?:no|not|without|zero|never) (?:(?:a|any|monthly|solar|panel|lease|ppa|power|or) ){0,4}"
    r"(?:payments?|loans?|liens?|financ(?:ed|ing)|balance|debt)",
)
# A payoff that was only offered, is not complete, or is a lease's rent paid ahead.
NOT_PAID = _any(
    rf"(?:not|n't|isn't|aren't|nearly|almost|partially|partly|mostly|half|can|could|may|might"
    rf"|option|willing|consider|offering|until|once|negotiable|if|whether|believed?)"
    rf"(?: (?:yet|be|been|to|fully|it's|is|are|the|solar|panels)){{0,3}} "
    rf"(?:{_PAID}|paid(?: for)?|purchased?|owned(?<!not owned)(?<!n't owned)"
    r"(?: or leased)?)",
    rf"(?:{_PAID}) {_words(6)}(?:with|for|at|on|upon|given) (?:an? |the )?"
    r"(?:acceptable|full[ -]price|right|strong|asking|reasonable|good)",
    r"(?:owned|leased?|buy|purchased?) (?:or|vs|versus) (?:owned|leased?|buy|purchased?)",
    rf"buyers? (?:to|must|will|shall|can|may) (?:{_PAID}|purchase|buy)",
    rf"(?:{_PAID}) (?:option|amount|balance|of|is|available|negotiable|by (?:the )?buyer)",
    rf"(?:will be|to be) (?:{_PAID}) in (?:20\d\d|\d+ (?:more )?(?:years|months))",
    r"paid (?:for )?(?:each month|(?:by |per )?(?:the )?(?:month(?:ly)?|kwh|kilowatt))",
)
# What is paid must be named, and be the system or its debt. Closing costs are paid at closing too.
_PANELS, _DEBT = "solar|pv|panels|array", "lease|ppa|loan|lien|financing|balance"
_ITS = (
    r"(?:(?:the|their|this|remaining|existing|entire|leased|of|on|balance|loan|[\d.]{1,6} ?kw) )"
    rf"{{0,6}}(?:{_PANELS}|lease|ppa)(?: (?:{_PANELS}|{_DEBT}|system)){{0,2}}"
)
# "The loan" is the system's, and "the pool loan" is not.
_IT = (
    rf"(?:{_PANELS})(?: (?:{_DEBT}|system)){{0,2}}|ppa"
    rf"|(?:(?<=the )|(?<=remaining )|(?<=[.,;!] )|(?<=\())(?:{_DEBT}|system)"
)
_WILL_BE = (
    r"(?:[ ,:(-]{1,3}(?:is|are|was|were|will|shall|to|be|being|been|has|have|gets?|fully|completely"
    r"|which|that|but|and|it|they|currently|leased|financed)){0,7}[ ,:(-]{1,3}"
)
_AT_CLOSING = (
    r"(?: (?:in full|by (?:the )?(?:sellers?|owners?)|for (?:the )?buyers?)){0,2} (?:at|by|before"
    r"|prior to|upon|through|in|on|with|from) (?:or before |or prior to )?(?:the )?(?:time of )?"
    r"(?:clos(?:e|ing)|coe|escrow|settlement|sale|(?:sale |seller'?s? )?proceeds)"
)
_SELLER_WILL = r"(?:sellers?|owners?) (?:will|to|is|are|shall|has|have|agrees to) (?:be |fully )?"
_WHOLLY = (
    r"(?![a-z])(?! (?:(?:of escrow|at closing|solar|lease|panels|system) ){0,3}"
    r"(?:payments?|fees?|transfer|bills?|true|if|provided|subject|by (?:the )?buyer"
    r"|for (?:the first |up to )?\w+ (?:years?|months?)))"
)
# A lease that is only "paid" may be paid ahead, and the panels are then still the lessor's.
BOUGHT_AT_CLOSING = _any(
    rf"(?:{_IT}){_WILL_BE}(?:{_BOUGHT_OUT}|purchased){_AT_CLOSING}{_WHOLLY}",
    rf"(?:{_IT}){_WILL_BE}{_SELLER_WILL}(?:{_BOUGHT_OUT})"
    rf"(?:{_AT_CLOSING}{_WHOLLY}|(?= ?(?:$|[.!)])))",
    rf"{_SELLER_WILL}(?:{_BOUGHT_OUT}|purchase) {_ITS}{_WHOLLY}",
    rf"{_SELLER_WILL}pay (?:it|{_ITS}) off{_WHOLLY}",
    r"(?:lease|ppa) (?:was|has been) bought[ -]out|bought out (?:the|their) (?:solar )?lease",
)
PAID_AT_CLOSING = _any(
    rf"(?:{_IT}){_WILL_BE}(?:paid(?:[ -]in[ -]full)?|satisfied){_AT_CLOSING}{_WHOLLY}",
    rf"{_SELLER_WILL}(?:pay|paid) (?:for )?{_ITS} in full{_WHOLLY}",
    rf"{_SELLER_WILL}(?:{_BOUGHT_OUT}) (?:the )?(?:remaining )?(?:{_DEBT}|system){_WHOLLY}",
)
# The buyer takes something on, or the payments are made for a term only.
GOES_ON = _any(
    r"assum(?:e|es|ed|ing|able|ption)|tak(?:e|es|en|ing) over|qualify",
    r"(?:lease|ppa|agreement|contract|loan) (?:\w+ ){0,3}transfer\w*",
    r"transferr?able (?:solar )?lease",
)
PREPAID = _any(
    r"pre[ -]?paid|prepay\w*|paid (?:in full )?(?:ahead|in advance)",
    r"paid (?:in full |up |off )?(?:through|thru|until) (?:\w+ )?20\d\d",
    r"paid (?:in full |up |off )?for (?:the )?"
    r"(?:next|first|remaining|remainder|rest|term|\d\d?[ -]years?)",
)
LOAN_CLEARED = _any(rf"(?:loan|financing|lien|balance) {_words(4)}(?:{_PAID})")
THIRD_PARTY = _any(
    _AGREEMENT,
    r"(?:third|3rd)[ -]?party(?:[ -]?owned)?|tpo|rented|(?:not|n't|isn't|aren't|non)[ -]owned",
    rf"(?:utility|company|vendor|provider|installer|tesla|vivint|sunpower|{_LESSORS})-owned",
    r"(?:utility|company|vendor|provider|installer) owned|rent[ -]to[ -]own",
    rf"(?:{_LESSORS}|tesla|vivint|sunpower|company|utility) (?:still )?owns",
    r"(?:production|power|per[ -]kwh) payments?",
    r"pays? (?:only )?for (?:the )?(?:power|energy) (?:it|they)",
    r"solar (?:service )?(?:agreement|contract|rental)",
    rf"owned (?:and \w+ )?by (?:an? |the )?(?:{_LESSORS}|tesla|vivint|sunpower|utility|solar"
    r"|(?:power|electric|leasing) company|third|3rd|aps|srp|tep)",
)
# Of a lease, this is its rent. Of a purchase, it is the price.
PAID_UP_FRONT = _any("paid (?:in full |for )?up[ -]?front")
# Any owner but the home's own, and a maker's name that may be the owner's.
OTHER_OWNER = _any(
    r"owned (?:outright )?by(?! (?:the |its )?(?:current |present )?(?:seller|owner|home|buyer"
    r"|you|us|same|one|original|family|estate|trust))",
    r"(?:(?<=tesla )|(?<=sunpower )|(?<=sunrun )|(?<=sunnova )|(?<=vivint ))owned",
)
OWNER_NAMED = _any("own|owns|owned|purchased|bought")
LESSOR = _any(_LESSORS, "vivint")
FINANCED = _any(
    r"financed|loans?|liens?|ucc(?:-?1)?|pace|hero|balance|owes?|owed|assum(?:e|ed|able|ption)"
    r"|take over|(?:solar|monthly) payments?"
)
OWNED = _any(
    r"(?:(?:seller|owner|homeowner|fully|customer)[ -]?)?owned(?: outright)?",
    r"(?:sellers?|owners?|you|you'll|you will|we) owns?|owns? (?:the|your|their)(?= solar| panels)",
    r"(?:fully[ -])?paid[ -]?(?:off|for|in[ -]full|outright|cash)",
    r"(?:fully|completely|100%)[ -]paid",
    r"(?<!your )(?<!their )own(?= solar| pv)",
    r"(?<!pre-)(?<!pre )paid(?= solar| pv)|(?:(?<=solar is )|(?<=panels are )|(?<=solar ))paid",
    r"free (?:and|&) clear|included in (?:the )?(?:\w+ )?price",
    rf"(?:purchased|bought)(?= (?:outright|with cash|{_words(3)}(?:solar|pv|panels))|[),.!;]|$)",
    r"(?:(?<=was )|(?<=were ))(?:purchased|bought)",
)
OUT_OF_ORDER = _any(
    r"(?:not|non|n't|no longer)[ -](?:currently )?(?:work(?:ing)?|function\w*|operat\w+|connected)",
    r"inoperable|inoperative|disconnected|broken",
)
# The next sentence is still about the system if it starts like this.
SAME_SUBJECT = re.compile(
    r"\W*(?:(?:the|these|this|all|yes|and)\W+){0,2}(?:panels|system|array|they|it's|it is|lease"
    r"|loan|ppa|no lease|not leased|buyers? (?:to|must|will)|sellers? (?:to|will|owns))(?![a-z])"
)
# A sentence is about the system, however far on it comes, if it has this.
HARKS_BACK = _any(
    r"the panels|panels are",
    r"(?:assum\w+|take over|transfer\w*|qualify for) (?:of )?(?:the )?lease",
    r"lease (?:\w+ )?transfers?",
    r"(?<!land )(?<!ground )lease (?:payments?|is \$\d+|of \$\d+|(?:is |to be |must be )assum\w+)",
)
