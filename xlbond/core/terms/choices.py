"""The terms whose value is one of a few."""

from enum import StrEnum


class AccrualRule(StrEnum):
    RATE = "rate"
    """Outstanding nominal × rate × days / 365."""
    AMOUNT = "amount"
    """The rounded coupon × days / the period's length, as on OFZ."""
    THIRTY_360 = "30/360"
    """Of an unnamed variant: a day on which the two below differ is refused."""
    THIRTY_360_US = "30/360 US"
    THIRTY_360_EUROPEAN = "30E/360"
    NONE = "none"
    """Nothing accrues: the income is decided when it is paid, as on a structured note."""

    @property
    def counts_360(self) -> bool:
        return "360" in self


class Trading(StrEnum):
    """Whether the exchange adds accrued interest to the price."""

    WITH_ACCRUED = "with accrued"
    FLAT = "flat"
    UNKNOWN = "unknown"
    """No listing has shown how it trades, except perhaps in single periods."""


class FixingCalendar(StrEnum):
    GOLD = "gold"
    RUSSIA = "russia"
    WEEKDAYS = "weekdays"


class OfferKind(StrEnum):
    PUT = "put"
    CALL = "call"
