# yaml-language-server: $schema=../docs/scenario.schema.json
# One made-up household, as the private file of an agent. Its profiles repeat, so it serves for any day.
#
#   clockx agent examples/home.yaml --token-file home.token
format: 1
timeZone: Europe/Vienna     # the time zone must be that of the market; the slot may be any
slot: 30min
grid: {import: 0.30, export: 0.08}     # the agent takes the exchange's prices and the member's tariff in place of these
members:
  - name: home
    devices:
      - {type: load, profile: {unit: kW, daily: {"00:00": 0.3, "06:30": 1, "09:00": 0.5, "17:30": 1.6, "22:00": 0.4}}}
      - {type: solar, profile: {unit: kW, daily: {"00:00": 0, "08:00": 1.2, "10:00": 3.6, "15:00": 1.4, "18:00": 0}}}
      - {type: battery, capacity: 8, power: 4, initial: 2}
      - {type: appliance, name: dishwasher, power: 0.7, duration: 2, earliest: "08:00", latest: "18:00"}
