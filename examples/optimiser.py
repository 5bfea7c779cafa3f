"""An optimiser for the agent, which deals with the exchange: one JSON line in, one out. docs/live.md has the messages.

    clockx agent --exec "python3 examples/optimiser.py" --token-file home.token

It needs 6 kWh at any time of the day, at up to 2 kW, and buys them in the cheapest slots.
"""
import json
import sys

NEED, POWER = 6.0, 2.0


def cheapest(prices):
    package, left = [0.0] * products, NEED
    for slot in sorted(range(slots), key=lambda slot: prices[slot]):
        package[slot] = min(most, left)
        left -= package[slot]
    return package


for line in sys.stdin:
    message = json.loads(line)
    if message["type"] == "terms":
        delivery, supplier = message["delivery"], message["tariff"]["import"]
        products, slots, most = len(delivery["products"]), delivery["slots"], POWER * delivery["slotMinutes"] / 60
        limits = [most] * slots + [0] * (products - slots)
        reply = {"least": [0] * products, "most": limits, "acceptsMixes": True, "planAlone": cheapest(supplier)}
    elif message["type"] == "query":
        # A package is only the local trade: where the supplier is cheaper, that kWh is left out.
        local = [price + product["localFee"] for price, product in zip(message["trialPrices"], delivery["products"])]
        plan = cheapest([min(pair) for pair in zip(local, supplier)])
        reply = {"package": [volume if j < slots and local[j] <= supplier[j] + 1e-12 else 0 for j, volume in enumerate(plan)]}
    else:
        print(f"Awarded {sum(message['award']['package']):.2f} kWh", file=sys.stderr)
        break
    print(json.dumps(reply), flush=True)
