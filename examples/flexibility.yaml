# yaml-language-server: $schema=../docs/scenario.schema.json
#
# The paper's first example: energy and flexibility for two hours, cleared together.
#   clockx clear examples/flexibility.yaml
#   clockx optimum examples/flexibility.yaml --balance strict
format: 1
name: Energy and flexibility
slots: 2
currency: EUR

# Each product kind has a band. The operator covers a shortage at `import` and passes a surplus on at `export`.
grid: {import: 0.40, export: 0.05}
products:
  flexibility: {import: 0.30, export: 0}

members:
  # An EV can sell flexibility only while its battery is neither full nor empty.
  # So what it does with energy decides what it can offer, and the two cannot be bid for apart.
  - name: commuter
    type: flexibleEv
    capacity: 40
    initial: 6
    worth: [0.24, 0.22]         # of a kWh bought
    cost: [0.26, 0.25]          # of a kWh sold
    curvature: 0.002
    flexibilityCost: 0.05
    flexibilityCurvature: 0.002
    target: [15, 25]            # it would like to be well charged after the second hour
    discomfort: [0, 0.001]

  - name: taxi
    type: flexibleEv
    capacity: 60
    initial: 55                 # nearly full: selling energy makes room for flexibility
    worth: 0.20
    cost: 0.22
    curvature: 0.002
    flexibilityCost: 0.06
    flexibilityCurvature: 0.002

  # The network operators buy flexibility, in kW, and value each further kW less.
  - {name: dso-north, type: dso, most: [12, 18], worth: [0.22, 0.26], curvature: 0.004}
  - {name: dso-south, type: dso, most: 10, worth: 0.20, curvature: 0.005}

  - {name: turbine, type: producer, most: [35, 25], cost: 0.12, curvature: 0.002}
  - {name: bakery, type: consumer, most: 30, worth: [0.30, 0.34], curvature: 0.003}
