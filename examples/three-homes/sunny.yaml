# The day of docs/worked-auction.md, as its homes expect it. Energy is in kWh for each half of the day.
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
      - {type: solar, profile: [10, 0]}
  - name: flat
    devices:
      - {type: load, profile: [4, 1]}
  - name: store
    devices:
      - {type: load, profile: [0, 5]}
      - {type: battery, capacity: 10, power: 1, efficiency: 1, wear: 0.05}
