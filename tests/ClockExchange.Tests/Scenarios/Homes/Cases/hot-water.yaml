# A tank of 200 litres. Showers at 40 °C take 2 kWh at 07:00 and 3 kWh at 19:00.
format: 1
start: "2026-06-01"
timeZone: "Europe/Vienna"
slot: "60min"
currency: "EUR"
grid: {import: {daily: {"00:00": 0.12, "05:00": 0.28, "16:00": 0.4, "20:00": 0.28}}, export: 0.05}
members:
  - name: a
    devices:
      - {type: waterTank, litres: 200, power: 2, initial: 50, draws: [{at: "07:00", litres: 57.33}, {at: "19:00", litres: 86}]}
