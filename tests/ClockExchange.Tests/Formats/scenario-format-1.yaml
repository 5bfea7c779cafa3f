# Every later version must read this file as the first did. Never change it.
format: 1
name: Format 1
timeZone: Europe/Vienna
start: 2026-06-21
slot: 4h
currency: EUR
grid:
  import: {file: scenario-format-1.csv, column: spot, factor: 1.2, charge: 0.15, atLeast: 0.1, stamps: start, fill: linear}
  export: 0.05
  capExport: true
localFee: 0
products:
  flexibility: {import: 0.3, export: 0}
  green: {import: 0.5, export: 0.05}
  local: {import: 0.6, export: 0.05}
members:
  - name: plain
    devices:
      - &load {type: load, profile: {file: scenario-format-1.csv, column: home, unit: kW, timeZone: Europe/Vienna}}
  - name: stored
    tariff: {import: {daily: {"08:00": 0.35, "20:00": 0.25}}, export: 0.04}
    exportLimit: 3
    devices:
      - *load
      - {type: solar, name: roof, profile: [0, 2, 9, 12, 4, 0]}
      - {type: battery, capacity: 10, power: 2, efficiency: 0.95, floor: 1, initial: 3, final: 3}
  - name: busy
    importLimit: 12
    devices:
      - {<<: *load, name: base}
      - {type: wind, profile: {daily: [1, 0.5, 0.2], weekend: [1, 1, 0.2], unit: kW}}
      - {type: ev, arrival: "08:00", departure: "20:00", energy: 10, power: 4, efficiency: 0.9, dischargePower: 2, spare: 5}
      - {type: heatPump, power: 2, cop: 3, heatLoss: 0.2, timeConstant: 50, outdoor: 10, least: 20, most: 23, initial: 21,
         final: 21, warmth: 0.01}
      - {type: appliance, power: 0.5, duration: 4, earliest: "08:00", latest: "20:00", days: [sat, sun]}
  - {name: shop, type: consumer, least: 1, most: 6, worth: 0.3, curvature: 0.01, greenPremium: 0.02, localPremium: 0.03,
     balancePremium: 0.04}
  - {name: school, type: consumer, least: 1, most: 4, worth: 0.3, curvature: 0.01, greenShare: 0.2}
  - {name: turbine, type: producer, most: 8, cost: 0.1, curvature: 0.005, labels: [standard, green, local]}
  - {name: depot, type: storage, capacity: 20, floor: 1, initial: 8, power: 2, dischargePower: 1.5, efficiency: 0.9,
     pluggedIn: [1, 1, 0, 1, 1, 1], drain: 0.5, worth: 0.15, cost: 0.2, wear: 0.01, target: 10, discomfort: 0.001}
  - {name: mill, type: switchedLoad, power: 1, worth: 0.25, run: 2, first: 2, last: 5}
  - {name: taxi, type: flexibleEv, capacity: 30, initial: 12, worth: 0.2, cost: 0.22, curvature: 0.002, flexibilityCost: 0.05,
     flexibilityCurvature: 0.002, target: 15, discomfort: 0.001}
  - {name: network, type: dso, most: 5, worth: 0.2, curvature: 0.005}
