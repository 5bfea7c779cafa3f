# The homes bid as in sunny.yaml, but the roof then gives only 8 kWh.
format: 1
name: Three homes
start: 2026-06-01
timeZone: UTC
slot: 12h
currency: EUR
grid: {import: 0.30, export: 0.10}
members:
  - name: roof
    devices:
      - {type: solar, forecast: [10, 0], profile: [8, 0]}
  - name: flat
    devices:
      - {type: load, forecast: [4, 1], profile: [4, 1]}
  - name: store
    devices:
      - {type: load, forecast: [0, 5], profile: [0, 5]}
      - {type: battery, capacity: 10, power: 1, efficiency: 1, wear: 0.05}
