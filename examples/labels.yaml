# yaml-language-server: $schema=../docs/scenario.schema.json
#
# The paper's second example: the same kWh sold as Standard, Green or Local, over three hours.
#   clockx clear examples/labels.yaml
#   clockx optimum examples/labels.yaml
format: 1
name: Standard, Green and Local
slots: 3
currency: EUR

# Standard is plain energy. The band of a label says what the operator pays to make up a shortage of it.
grid: {import: 0.30, export: 0.05}
products:
  green: {import: 0.40, export: 0.05}
  local: {import: 0.50, export: 0.05}

members:
  # A producer sells each kWh under one of its labels, whichever pays most.
  - {name: school-roof, type: producer, most: [2, 4, 3], labels: [standard, green, local]}
  - {name: far-wind-farm, type: producer, most: 20, cost: 0.16, curvature: 0.008, labels: [standard, green]}
  - {name: village-chp, type: producer, most: 12, cost: 0.20, curvature: 0.012, labels: [standard, local]}
  - {name: gas-plant, type: producer, most: 30, cost: 0.14, curvature: 0.002}

  # Any kWh will do.
  - {name: workshop, type: consumer, most: [20, 25, 15], worth: 0.34, curvature: 0.004}

  # Pays more for each label, and more again for as much of one as of the other.
  - name: farm-shop
    type: consumer
    most: 16
    worth: 0.30
    curvature: 0.006
    greenPremium: 0.02
    localPremium: 0.03
    balancePremium: 0.06

  # Cares for the green share of each hour, however much it uses. A share needs a `least` above 0.
  - name: eco-house
    type: consumer
    least: 2
    most: 8
    worth: 0.32
    curvature: 0.01
    greenShare: 0.50

  - {name: town-hall, type: consumer, most: 10, worth: 0.30, curvature: 0.008, localPremium: 0.05}
