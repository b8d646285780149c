"""The illustrative bonds of the trials of tables, with their figures worked out here."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal


@dataclass(frozen=True)
class Paper:
    isin: str
    name: str
    issuer: str
    number: str
    start: date
    days: int
    rate: Decimal
    count: int = 12
    currency: str = "RUB"
    quarter_repaid_with: int | None = None

    def end(self, coupon):
        return self.start + timedelta(self.days * coupon)

    def nominal(self, day):
        is_repaid = self.quarter_repaid_with and day >= self.end(self.quarter_repaid_with)
        return 750 if is_repaid else 1000

    def _interest(self, day, days):
        exact = self.nominal(day) * self.rate * days / 36500
        return exact.quantize(Decimal("0.01"), ROUND_HALF_UP)

    def accrued(self, day):
        return self._interest(day, (day - self.start).days % self.days)

    def coupon(self, number):
        return self._interest(self.end(number - 1), self.days)

    def card(self):
        rows = [
            ["isin", self.isin],
            ["name", self.name],
            ["issuer", self.issuer],
            ["registration number", self.number],
            ["nominal", 1000],
            ["currency", self.currency],
            ["placement date", self.start],
            ["periods", f"{self.count} x {self.days}"],
            ["rate", f"{self.rate}%"],
        ]
        if self.quarter_repaid_with:
            rows += [["coupon", "amortisation"], [self.quarter_repaid_with, "25%"]]
        return rows


BONDS = [
    Paper(isin, name, issuer, number, date.fromisoformat(start), days, Decimal(rate), *rest)
    for isin, name, issuer, number, start, days, rate, *rest in [
        ("RU000A1ZX1K7", "ОФЗ 26299", "Минфин России", "26299RMFS", "2023-08-16", 182, "11.25"),
        (
            "RU000A1ZX2K5",
            "Север 1Р2",
            "ПАО «Север»",
            "4B02-02-90001-A-001P",
            "2024-11-14",
            91,
            "19.5",
        ),
        ("RU000A1ZX3K3", "Кедр БО-04", "АО «Кедр»", "4B02-04-90002-H", "2025-06-12", 30, "23", 36),
        (
            "RU000A1ZX4K1",
            "Вектор 2Р1",
            "ООО «Вектор»",
            "4B02-01-90003-R-002P",
            "2024-02-20",
            182,
            "14.8",
        ),
        (
            "RU000A1ZX5K8",
            "Дельта БО1",
            "ООО «Дельта»",
            "4B02-01-90004-R",
            "2024-05-14",
            91,
            "17",
            12,
            "RUB",
            7,
        ),
        (
            "RU000A1ZX6K6",
            "Орион 1Р5",
            "ПАО «Орион»",
            "4B02-05-90005-A-001P",
            "2025-02-06",
            91,
            "8.4",
            8,
            "CNY",
        ),
    ]
]
