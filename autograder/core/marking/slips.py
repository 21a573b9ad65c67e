"""The slips that any part is checked for, what each earns by default, and what is said of it."""

from dataclasses import dataclass

from ..spec.model import Part


@dataclass(frozen=True)
class Slip:
    name: str  # the key of `credit`, in a part or in the course's settings, that changes its share
    default_share: float
    note: str = ""

    def share(self, part: Part) -> float:
        return part.credit.get(self.name, self.default_share)


ONE_DIGIT_SHORT = Slip("one_digit_short", 0.75)
COARSE = Slip("coarse", 0.5)
ROUGH = Slip("rough", 0.25)
NEAR = Slip("near", 0.5, "This is close, but outside the tolerance. Round only at the last step.")
TRANSPOSED = Slip("transposed", 0.75, "The values are right, but rows and columns are swapped.")
# A table holds the same facts either way round; a square matrix then acts differently.
TRANSPOSED_SQUARE = Slip("transposed_square", 0, "This is the transpose of the right matrix.")
PADDED = Slip("padded", 0, "It has a row and a column too many. The rest is right.")
PER_CENT = Slip("per_cent", 0.5, "It is off by a factor of 100: mind shares and per cent.")
FACTOR_100 = Slip("factor_100", 0, "It is off by a factor of 100.")
OTHER_UNIT = Slip("other_unit", 0, "It is off by a factor of 1000: mind the unit.")
SIGN = Slip("sign", 0.25, "The sign is reversed.")
SIGNS_LOST = Slip("signs_lost", 0.5, "The sizes are right, but some values should be negative.")
COMPLEMENT = Slip("complement", 0.25, "This is 1 minus the value that was asked for.")
RECIPROCAL = Slip("reciprocal", 0.25, "This is 1 divided by the value that was asked for.")
OFF_BY_ONE = Slip("off_by_one", 0.25, "It is off by 1, as a factor is from the increase it makes.")
UNSCALED = Slip("unscaled", 0.25, "The proportions are right, but shares must sum to 1.")
UNCHOSEN = Slip("unchosen", 0.25, "One of these values is right, but just one was asked for.")
SHIFTED = Slip("shifted", 0.5, "The values are right, but one step early or late.")
ONE_ROW_OFF = Slip("one_row_off", 0.75, "The values are right, but run one step short or long.")
ZEROS_LEFT_OUT = Slip("zeros_left_out", 0.75, "Its zeros are left out. The rest is right.")
UNSUMMED = Slip("unsummed", 0.5, "The terms are right, but they are not added up.")
UNASSIGNED = Slip("unassigned", 0.5, "But it is only shown or printed: assign it, or `return` it.")
MISTYPED = Slip(
    "mistyped",
    0.75,
    "But Python never assigned it: its cell must run. Use one `=`, and put any text in quotes.",
)
CARET = Slip("caret", 0.25, "But its cell does not run. In Python a power is `**`, not `^`.")
NOT_REDONE = Slip("not_redone", 0.25, "Work it out again from the corrected answer.")
UNCONFIRMED = Slip("unconfirmed", 0.75)  # follow-through that only a person can vouch for
# This share multiplies the part of the answer that is right.
SOME_VALUES = Slip("some_values", 1)
HALF_RIGHT = Slip("half_right", 0.25)
WRONG_SCALE = Slip(
    "wrong_scale", 0.5, "The data are right, but the vertical scale should be logarithmic."
)

SLIPS = {slip.name: slip for slip in list(globals().values()) if isinstance(slip, Slip)}

MOST_OF_IT = 0.66  # two of three


def for_right_share(share: float, part: Part) -> float:
    """What an answer earns when this share of it is right, unless the spec says `partial`."""
    earned = share if share >= MOST_OF_IT else HALF_RIGHT.share(part) * (share >= 0.5)
    return earned * SOME_VALUES.share(part)
