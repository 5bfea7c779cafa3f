"""Writes made-up files for last month, with which to try docs/first-month.md. It uses this machine's time zone.

    python3 examples/first-month.py FOLDER
"""
import csv
import math
import random
import sys
from datetime import date, datetime, timedelta
from pathlib import Path

# A name, how much it uses against an ordinary home, and the kW of its roof. The last one's readings come late.
HOMES = [
    ("Ada Berg", 1.0, 9),
    ("Bruno Novak", 1.3, 0),
    ("Clara Weiss", 0.7, 0),
    ("Corner Bakery", 3.5, 0),
    ("Dario Huber", 1.1, 12),
    ("Elif Kaya", 0.9, 0),
]


def meter(home, is_export):
    return f"AT001000000000000{2 if is_export else 1}{home + 1:015}"


def directions(home):
    return [False, True] if HOMES[home][2] else [False]


def peak(hour, at, width):
    return math.exp(-((hour - at) / width) ** 2)


def energy(home, start, is_export):
    _, size, roof = HOMES[home]
    hour = start.hour + start.minute / 60
    noise = random.Random(f"{home} {start}").uniform(0.6, 1.4)
    load = size * noise * (0.3 + 0.5 * peak(hour, 7.5, 1.5) + 0.8 * peak(hour, 19, 2))
    sun = roof * random.Random(start.day).uniform(0.15, 0.8) * max(0, peak(hour, 12.5, 3.5) - 0.1)
    return round(max(0, sun - load if is_export else load - sun) / 4, 3)


def write(path, rows):
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    print(f"Wrote {path}")


def write_readings(path, homes, starts):
    columns = [(home, is_export) for home in homes for is_export in directions(home)]
    header = [f"{meter(home, is_export)} {'export' if is_export else 'import'} (kWh)" for home, is_export in columns]
    rows = [[start.isoformat(), *(energy(home, start, is_export) for home, is_export in columns)] for start in starts]
    write(path, [["time", *header], *rows])


def main(folder):
    end = date.today().replace(day=1)
    first = (end - timedelta(days=1)).replace(day=1)
    since, until = (int(datetime(day.year, day.month, 1).timestamp()) for day in (first, end))
    starts = [datetime.fromtimestamp(second).astimezone() for second in range(since, until, 15 * 60)]
    members = [
        [name, ", ".join(meter(home, is_export) for is_export in directions(home)), first, f"{home + 1} Linden Way"]
        for home, (name, _, _) in enumerate(HOMES)
    ]
    folder.mkdir(parents=True, exist_ok=True)
    write(folder / "members.csv", [["Name", "Meters", "From", "Address"], *members])
    write_readings(folder / "readings.csv", range(len(HOMES) - 1), starts)
    write_readings(folder / "late.csv", [len(HOMES) - 1], starts)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
