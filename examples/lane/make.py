"""Writes five made-up weeks of a lane's meters, sun and spot prices. Run it in this folder.

meters.csv holds them all. ../meters holds a few of the homes by the hour, as their meters would export them.
"""

import csv
import math
import random
from datetime import datetime, timedelta

FIRST_DAY = datetime(2026, 4, 20)
DAYS = 35
SLOTS = 48
HOMES = 16

# The hours around which people switch things on, with how far that scatters, on weekdays and at weekends.
HABITS = {
    "away by day": ([(7, 0.6), (18.5, 1.2), (20.5, 1.2)], [(9.5, 1.2), (13, 2), (19, 1.5)]),
    "at home": ([(8, 1), (12, 1), (15.5, 2), (19, 1.5)], [(8.5, 1), (12, 1), (19, 2)]),
}

# The members whose meters are exported, with the kWp of their roofs.
ROOFS = {"bakery": 0, "home-1": 0, "home-2": 0, "home-3": 0, "home-11": 10, "home-15": 12}

rng = random.Random(2026)


def home(habit: str) -> list[float]:
    """A small steady load, with bursts from cooking and washing whose time and size are never the same."""
    steady = rng.uniform(0.12, 0.3)
    size = rng.uniform(0.7, 1.6)
    power: list[float] = []
    for day in range(DAYS):
        today = [steady * rng.uniform(0.7, 1.3) for _ in range(SLOTS)]
        peaks = HABITS[habit][(FIRST_DAY + timedelta(day)).weekday() >= 5]
        for _ in range(0 if rng.random() < 0.05 else rng.randint(5, 12)):
            start = round(2 * rng.gauss(*rng.choice(peaks)))
            burst = size * rng.lognormvariate(-0.4, 0.6)
            for slot in range(start, start + rng.randint(1, 4)):
                today[slot % SLOTS] += burst
        power += today
    return power


def bakery() -> list[float]:
    """Ovens before dawn and a shop until one, closed on Sundays."""
    power = []
    for day in range(DAYS):
        is_open = (FIRST_DAY + timedelta(day)).weekday() < 6
        for slot in range(SLOTS):
            usual = 9 if 7 <= slot < 14 else 4 if 14 <= slot < 26 else 1.2
            power.append((usual if is_open else 1.2) * rng.uniform(0.8, 1.2))
    return power


def sun() -> list[float]:
    """The output of 1 kWp. Weather lasts for some days, and clouds pass within a day."""
    power = []
    weather = cloud = 0.0
    for _ in range(DAYS):
        weather = 0.45 * weather + rng.gauss(0, 1)
        for slot in range(SLOTS):
            cloud = 0.7 * cloud + rng.gauss(0, 0.5)
            clear_sky = 0.8 * max(0, math.sin(math.pi * (slot / 2 - 5.6) / 14.3)) ** 1.7
            power.append(clear_sky * (0.12 + 0.88 / (1 + math.exp(-0.9 - 1.3 * weather - cloud))))
    return power


def spot(solar: list[float]) -> list[float]:
    """Hourly prices with a morning and an evening peak, which the sun pushes down."""
    prices = []
    for day in range(DAYS):
        level = rng.gauss(92, 9) - 14 * ((FIRST_DAY + timedelta(day)).weekday() >= 5)
        brightness = sum(solar[day * SLOTS : (day + 1) * SLOTS]) / 11
        for hour in range(24):
            peaks = 30 * math.exp(-(((hour - 7) / 1.5) ** 2)) + 65 * math.exp(-(((hour - 20) / 1.8) ** 2))
            prices += 2 * [level + peaks - 85 * brightness * math.exp(-(((hour - 13) / 3) ** 2)) + rng.gauss(0, 4)]
    return prices


def write(path: str, series: dict[str, list[float]], minutes: int) -> None:
    with open(path, "w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["time", *series])
        for row, values in enumerate(zip(*series.values())):
            stamp = FIRST_DAY + timedelta(minutes=minutes * row)
            table.writerow([f"{stamp:%Y-%m-%d %H:%M}", *(f"{round(value, 2):g}" for value in values)])


def hourly(values: list[float]) -> list[float]:
    return [(first + second) / 2 for first, second in zip(values[::2], values[1::2])]


solar = sun()
columns = {"spot (EUR/MWh)": [round(price) for price in spot(solar)], "sun (kW)": solar, "bakery (kW)": bakery()}
for number in range(1, HOMES + 1):
    columns[f"home-{number} (kW)"] = home("at home" if number % 3 == 0 else "away by day")

write("meters.csv", columns, 30)

for name, roof in ROOFS.items():
    net = hourly([load - roof * output for load, output in zip(columns[f"{name} (kW)"], solar)])
    exports = {"export (kWh)": [max(0, -flow) for flow in net]} if roof else {}
    write(f"../meters/{name}.csv", {"import (kWh)": [max(0, flow) for flow in net], **exports}, 60)

prices = hourly(columns["spot (EUR/MWh)"])
tariff = {"import (EUR/MWh)": [160 + 1.2 * price for price in prices], "export (EUR/MWh)": [0.6 * price for price in prices]}
write("../meters/prices.csv", tariff, 60)
