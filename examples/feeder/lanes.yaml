# yaml-language-server: $schema=../../docs/scenario.schema.json
# Two made-up lanes behind a transformer of 50 kVA. All cars want the cheapest hour, and the far roofs lift the voltage at noon.
#
#   clockx clear examples/feeder/lanes.yaml --out out    then open out/report.html
format: 1
name: Mill Lane and Church Way
timeZone: Europe/Vienna
start: 2026-06-15
slot: 30min
currency: EUR
grid:
  import: {daily: {"00:00": 0.24, "02:00": 0.21, "03:00": 0.22, "04:00": 0.23, "06:00": 0.31, "17:00": 0.38, "21:00": 0.28}}
  export: 0.06

network:
  file: lanes.json
  voltage: {least: 0.94, most: 1.05}
  loads:
    - {bus: Church Way 1, profile: {list: 3, unit: kW}}   # the church, which is no member

members:
  - name: 1 Mill Lane
    bus: Mill Lane 1
    devices:
      - &home {type: load, profile: {daily: {"00:00": 0.3, "06:00": 0.9, "09:00": 0.6, "17:00": 1.6, "22:00": 0.5}, unit: kW}}
      - &car {type: ev, arrival: "00:00", departure: "07:00", energy: 14, power: 11}
  - name: 2 Mill Lane
    bus: Mill Lane 2
    devices: [*home, {<<: *car, energy: 9}]
  - name: 3 Mill Lane
    bus: Mill Lane 3
    devices:
      - *home
      - &roof {type: solar, profile: {daily: {"00:00": 0, "07:00": 2, "09:00": 6, "11:00": 9, "14:00": 6, "16:00": 2, "19:00": 0},
                                      unit: kW}}
      - {<<: *car, energy: 11}
  - name: 4 Mill Lane
    bus: Mill Lane 4
    devices:
      - *home
      - *roof
      - &battery {type: battery, capacity: 10, power: 5, efficiency: 0.95, initial: 3, final: 3}
  - name: 5 Mill Lane
    bus: Mill Lane 5
    devices: [*home, *roof, *battery, {<<: *car, energy: 16}]
  - name: 2 Church Way
    bus: Church Way 2
    tariff: {import: 0.29, export: 0.06}
    devices: [*home, {<<: *car, energy: 12}]
  - name: 3 Church Way
    bus: Church Way 3
    devices:
      - *home
      - {<<: *car, energy: 18}
      - {type: appliance, name: washer, power: 2, duration: 2, earliest: "01:00", latest: "18:00"}
