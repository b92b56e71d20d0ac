"""The flags of a typed value that was read, but may not have been meant so."""

from pvvalue_xl.flags import note, warning


class TypedFlags:
    read_as_hundredths = warning(
        "{field} was a bare number outside its range, and was read as {unit}."
    )
    small_for_heading = warning(
        "{field} is very small for {unit}, but was read so, as its header says."
    )
    read_as_pitch = warning(
        "{field} was a bare number under a heading of pitch, and was read as a rise in 12."
    )
    looks_like_pitch = warning(
        "{field} was read as degrees, but looks like a roof pitch that became a number."
    )
    pitch_or_range = warning("{field} was read as a roof pitch, but could be a range of degrees.")
    two_directions = warning(
        "{field} names two opposite directions, so half of the size is taken to face each way.",
        fix="If the sides differ, enter each as its own array.",
        fact="The panels face two opposite ways, and half of them are taken to face each.",
    )
    only_a_month = warning("{field} is only a month and a year, and was read as the 15th.")
    only_a_year = note("{field} is only a year, and was read as 1 July.")
    third_party_as_lease = warning(
        "{field} says only that a third party owns the system, and was read as a lease.",
        fix="If it is a power purchase agreement, enter ppa.",
    )
    purchased_as_owned = warning(
        "{field} says only that no third party owns the system, and was read as owned outright.",
        fix="Check that it secures no loan.",
    )
    prepaid = note("The agreement is prepaid, so its payment is 0 unless one was entered.")
    assumed_fixed = note(
        "{field} says only where the panels are mounted, so they are assumed to be fixed."
    )
    assumed_one_axis = warning(
        "{field} says only that the panels track the sun, so one axis is assumed."
    )
