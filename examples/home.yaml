# yaml-language-server: $schema=../docs/scenario.schema.json
# One made-up household, as the private file of an agent. Its profiles repeat, so it serves for any day.
#
#   clockx agent examples/home.yaml --token-file home.token
format: 1
timeZone: Europe/Vienna     # the time zone and the slot must be those of the market
slot: 30min
grid: {import: 0.30, export: 0.08}     # the agent takes the exchange's prices and the member's tariff in place of these
members:
  - name: home
    devices:
      - {type: load, profile: {daily: {"00:00": 0.15, "06:30": 0.5, "09:00": 0.25, "17:30": 0.8, "22:00": 0.2}}}
      - {type: solar, profile: {daily: {"00:00": 0, "08:00": 0.6, "10:00": 1.8, "15:00": 0.7, "18:00": 0}}}
      - {type: battery, capacity: 8, power: 4, initial: 2}
      - {type: appliance, name: dishwasher, power: 0.7, duration: 2, earliest: "08:00", latest: "18:00"}
