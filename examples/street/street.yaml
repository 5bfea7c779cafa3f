# yaml-language-server: $schema=../../docs/scenario.schema.json
# A made-up street in a made-up week of April. Every number here and in week.csv is invented.
#
#   clockx clear examples/street/street.yaml --out out            one day; then open out/report.html
#   clockx clear examples/street/street.yaml --days 7 --out out   the week
format: 1
name: Maple Street
timeZone: Europe/Vienna
start: 2026-04-13
slot: 30min
currency: EUR

# What the street pays and gets at the grid. It is also the tariff of each home that has none of its own.
grid:
  import: {file: week.csv, column: spot, factor: 1.2, charge: 0.16}
  export: {file: week.csv, column: spot, factor: 0.6}
localFee: 0.03

# &name marks a value, *name repeats it, and <<: *name repeats it with changes.
members:
  # Homes that only use electricity, on the spot tariff, a flat one, or one with cheap nights.
  - name: 1 Maple Street
    devices:
      - {type: load, profile: &family {file: week.csv, column: family}}
  - name: 2 Maple Street
    tariff: &flat {import: 0.31, export: 0.04}
    devices:
      - {type: load, profile: &retired {file: week.csv, column: retired}}
  - name: 3 Maple Street
    tariff: &nights {import: {daily: {"06:00": 0.35, "22:00": 0.23}}}
    devices:
      - {type: load, profile: &commuter {file: week.csv, column: commuter}}
      - &dishwasher {type: appliance, name: dishwasher, power: 0.7, duration: 2, earliest: "08:00", latest: "18:00"}
  - name: 4 Maple Street
    devices:
      - {type: load, profile: {<<: *family, factor: 1.3}}
      - &washer {type: appliance, name: washer, power: 1.1, duration: 1.5, earliest: "09:00", latest: "21:00",
                 days: [mon, wed, sat]}
  - name: 5 Maple Street
    tariff: *flat
    devices:
      - {type: load, profile: {<<: *retired, factor: 1.4}}
  - name: 6 Maple Street
    devices:
      - {type: load, profile: {<<: *commuter, factor: 0.8}}
  - name: 7 Maple Street
    devices:
      - {type: load, profile: {<<: *family, factor: 0.9}}
      - *dishwasher
  - name: Corner Bakery
    tariff: {import: 0.27}
    devices:
      - {type: load, profile: {file: week.csv, column: bakery}}

  # Solar roofs. The column holds the output of 1 kWp, so the factor is the roof's size.
  - name: 8 Maple Street
    devices:
      - {type: load, profile: *commuter}
      - {type: solar, profile: &sun {file: week.csv, column: sun, factor: 6}}
  - name: 9 Maple Street
    tariff: *flat
    devices:
      - {type: load, profile: {<<: *retired, factor: 0.9}}
      - {type: solar, profile: {<<: *sun, factor: 4}}
  - name: 10 Maple Street
    exportLimit: 6
    devices:
      - {type: load, profile: {<<: *family, factor: 1.1}}
      - {type: solar, profile: {<<: *sun, factor: 11}}
      - *washer
  - name: 11 Maple Street
    devices:
      - {type: load, profile: {<<: *commuter, factor: 1.2}}
      - {type: solar, profile: {<<: *sun, factor: 8}}

  # Batteries.
  - name: 12 Maple Street
    devices:
      - {type: load, profile: *family}
      - {type: solar, profile: {<<: *sun, factor: 9}}
      - {type: battery, capacity: 13.5, power: 5, floor: 1, initial: 4}
  - name: 13 Maple Street
    devices:
      - {type: load, profile: {<<: *commuter, factor: 0.9}}
      - {type: solar, profile: {<<: *sun, factor: 7}}
      - {type: battery, capacity: 10, power: 4, initial: 3}
  - name: 14 Maple Street
    tariff: *flat
    devices:
      - {type: load, profile: {<<: *retired, factor: 1.1}}
      - {type: solar, profile: {<<: *sun, factor: 5}}
      - {type: battery, capacity: 7.7, power: 3, efficiency: 0.93, initial: 2}
  - name: 15 Maple Street
    tariff: *nights
    devices:
      - {type: load, profile: {<<: *family, factor: 1.2}}
      - {type: battery, capacity: 10, power: 4.6, initial: 2}
  - name: 16 Maple Street
    devices:
      - {type: load, profile: {<<: *family, factor: 0.8}}
      - {type: solar, profile: {<<: *sun, factor: 10}}
      - {type: battery, capacity: 15, power: 6, initial: 4}
      - *dishwasher

  # Electric cars.
  - name: 17 Maple Street
    tariff: *nights
    importLimit: 14
    devices:
      - {type: load, profile: {<<: *commuter, factor: 1.1}}
      - {type: ev, arrival: "18:00", departure: "07:00", energy: 12, power: 11, efficiency: 0.92}
  - name: 18 Maple Street
    devices:
      - {type: load, profile: {<<: *family, factor: 1.1}}
      - {type: ev, arrival: "12:30", departure: "19:00", energy: 9, power: 7.4, efficiency: 0.92}
  - name: 19 Maple Street
    devices:
      - {type: load, profile: {<<: *retired, factor: 1.2}}
      - {type: ev, arrival: "10:00", departure: "17:00", energy: 15, power: 11, efficiency: 0.92, days: [mon, thu, sat]}
  - name: 20 Maple Street
    devices:
      - {type: load, profile: *commuter}
      - {type: solar, profile: {<<: *sun, factor: 8}}
      - {type: ev, arrival: "15:30", departure: "07:30", energy: 8, power: 7.4, efficiency: 0.92, dischargePower: 5, spare: 15}
  - name: 21 Maple Street
    tariff: *flat
    devices:
      - {type: load, profile: {<<: *commuter, factor: 1.4}}
      - {type: ev, arrival: "17:30", departure: "06:30", energy: 10, power: 3.7, efficiency: 0.9, days: [mon, tue, wed, thu, sun]}

  # Heat pumps, which keep 20 to 22 °C unless they say otherwise.
  - name: 22 Maple Street
    devices:
      - {type: load, profile: *family}
      - &pump {type: heatPump, power: 2.5, cop: 3.5, heatLoss: 0.18, timeConstant: 45, initial: 20.5,
               outdoor: {file: week.csv, column: outdoor}}
  - name: 23 Maple Street
    tariff: *flat
    devices:
      - {type: load, profile: *retired}
      - {<<: *pump, heatLoss: 0.25, timeConstant: 30, least: 21, initial: 21.5}
  - name: 24 Maple Street
    devices:
      - {type: load, profile: {<<: *commuter, factor: 1.3}}
      - {type: solar, profile: {<<: *sun, factor: 9}}
      - {<<: *pump, heatLoss: 0.12, timeConstant: 70}
  - name: 25 Maple Street
    tariff: *nights
    devices:
      - {type: load, profile: {<<: *family, factor: 0.9}}
      - {<<: *pump, heatLoss: 0.22, cop: 3}
      - *washer
  - name: 26 Maple Street
    devices:
      - {type: load, profile: {<<: *retired, factor: 0.8}}
      - {<<: *pump, heatLoss: 0.15, timeConstant: 55}

  # Homes with nearly everything.
  - name: 27 Maple Street
    importLimit: 17
    devices:
      - {type: load, profile: {<<: *family, factor: 1.2}}
      - {type: solar, profile: {<<: *sun, factor: 12}}
      - {type: battery, capacity: 12, power: 5, initial: 3}
      - {type: ev, arrival: "17:00", departure: "07:00", energy: 11, power: 11, efficiency: 0.92}
      - *pump
  - name: 28 Maple Street
    devices:
      - {type: load, profile: {<<: *commuter, factor: 1.2}}
      - {type: solar, profile: {<<: *sun, factor: 10}}
      - {type: ev, arrival: "19:00", departure: "08:00", energy: 7, power: 7.4, efficiency: 0.92}
      - {<<: *pump, heatLoss: 0.14, timeConstant: 60}
      - *dishwasher
  - name: Old Farm
    exportLimit: 20
    devices:
      - {type: load, profile: {<<: *family, factor: 1.8}}
      - {type: solar, profile: {<<: *sun, factor: 24}}
      - {type: wind, profile: {daily: [2.6, 2.2, 1.4, 1.1, 1.9, 3.0, 3.4, 2.9], unit: kW}}
