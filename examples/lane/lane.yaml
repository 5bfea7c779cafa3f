# yaml-language-server: $schema=../../docs/scenario.schema.json
# A made-up lane in five made-up weeks of spring. make.py draws meters.csv, with as much noise as real meters have.
# The two weeks before `start` are the history that the first forecasts rest on.
#
#   clockx backtest examples/lane/lane.yaml --days 14 --out out    then open out/report.html
format: 1
name: Linden Lane
timeZone: Europe/Vienna
start: 2026-05-05
slot: 30min
currency: EUR

grid:
  import: {file: meters.csv, column: spot, factor: 1.2, charge: 0.16}
  export: {file: meters.csv, column: spot, factor: 0.6}
localFee: 0.03

members:
  - name: Bakery
    devices:
      - {type: load, profile: {file: meters.csv, column: bakery}}

  # Homes that only use electricity.
  - name: 1 Linden Lane
    devices:
      - {type: load, profile: {file: meters.csv, column: home-1}}
  - name: 2 Linden Lane
    devices:
      - {type: load, profile: {file: meters.csv, column: home-2}}
  - name: 3 Linden Lane
    devices:
      - {type: load, profile: {file: meters.csv, column: home-3}}
  - name: 4 Linden Lane
    devices:
      - {type: load, profile: {file: meters.csv, column: home-4}}
  - name: 5 Linden Lane
    devices:
      - {type: load, profile: {file: meters.csv, column: home-5}}
  - name: 6 Linden Lane
    devices:
      - {type: load, profile: {file: meters.csv, column: home-6}}

  # Electric cars.
  - name: 7 Linden Lane
    devices:
      - {type: load, profile: {file: meters.csv, column: home-7}}
      - {type: ev, arrival: "18:00", departure: "07:00", energy: 10, power: 7.4, efficiency: 0.92}
  - name: 8 Linden Lane
    devices:
      - {type: load, profile: {file: meters.csv, column: home-8}}
      - {type: ev, arrival: "12:30", departure: "21:00", energy: 9, power: 7.4, efficiency: 0.92}
  - name: 9 Linden Lane
    devices:
      - {type: load, profile: {file: meters.csv, column: home-9}}
      - {type: ev, arrival: "09:00", departure: "17:00", energy: 12, power: 7.4, efficiency: 0.92, days: [mon, thu, sat]}

  # Solar roofs. The column holds the output of 1 kWp, so the factor is the roof's size.
  - name: 10 Linden Lane
    devices:
      - {type: load, profile: {file: meters.csv, column: home-10}}
      - {type: solar, profile: {file: meters.csv, column: sun, factor: 6}}
  - name: 11 Linden Lane
    devices:
      - {type: load, profile: {file: meters.csv, column: home-11}}
      - {type: solar, profile: {file: meters.csv, column: sun, factor: 10}}
  - name: 12 Linden Lane
    devices:
      - {type: load, profile: {file: meters.csv, column: home-12}}
      - {type: solar, profile: {file: meters.csv, column: sun, factor: 8}}
      - {type: ev, arrival: "16:00", departure: "07:30", energy: 8, power: 7.4, efficiency: 0.92}

  # Batteries.
  - name: 13 Linden Lane
    devices:
      - {type: load, profile: {file: meters.csv, column: home-13}}
      - {type: solar, profile: {file: meters.csv, column: sun, factor: 9}}
      - {type: battery, capacity: 13.5, power: 5, initial: 2}
  - name: 14 Linden Lane
    devices:
      - {type: load, profile: {file: meters.csv, column: home-14}}
      - {type: solar, profile: {file: meters.csv, column: sun, factor: 7}}
      - {type: battery, capacity: 10, power: 4, initial: 2}
  - name: 15 Linden Lane
    devices:
      - {type: load, profile: {file: meters.csv, column: home-15}}
      - {type: solar, profile: {file: meters.csv, column: sun, factor: 12}}
      - {type: battery, capacity: 15, power: 6, initial: 2}
  - name: 16 Linden Lane
    devices:
      - {type: load, profile: {file: meters.csv, column: home-16}}
      - {type: battery, capacity: 10, power: 4.6, initial: 2}
