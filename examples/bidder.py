"""A bidder in plain Python, which uses only the API of docs/api.md. It takes part in one auction.

    CLOCKX_TOKEN=... python3 examples/bidder.py http://127.0.0.1:5080
"""
import http.client
import json
import os
import sys
import time
import urllib.error
import urllib.request

MOST = 2.0  # kWh in a slot


def wanted(price, export_price, import_price):
    """The member's private preference: nothing at its supplier's price, and more the cheaper it gets."""
    span = import_price - export_price
    return MOST * min(1, max(0, (import_price - price) / span)) if span > 0 else 0


def call(route, body=None):
    """A GET, or with a body a PUT. Both are safe to repeat, so it tries again while the exchange is away."""
    request = urllib.request.Request(
        f"{sys.argv[1].rstrip('/')}/api/v1/{route}",
        method="PUT" if body else "GET",
        data=json.dumps(body).encode() if body else None,
        headers={"Authorization": f"Bearer {os.environ['CLOCKX_TOKEN']}", "Content-Type": "application/json"})
    while True:
        try:
            with urllib.request.urlopen(request, timeout=45) as response:
                return json.loads(response.read() or "null")
        except urllib.error.HTTPError as error:
            if error.code not in (429, 502, 503, 504):
                problem = json.load(error)
                if problem["code"] != "late":
                    sys.exit(problem["detail"])
                return print(problem["detail"], file=sys.stderr)
        except (OSError, http.client.HTTPException):
            pass
        time.sleep(1)


market = call("me")["market"]
while not (opened := call(f"markets/{market}/auctions/open?wait=30")):
    pass
auction = f"auctions/{opened['id']}"

terms = call(f"{auction}/terms")
tariff = list(zip(terms["tariff"]["export"], terms["tariff"]["import"]))
others = [0] * (len(terms["delivery"]["products"]) - len(tariff))  # it trades only energy, which comes first
most = [MOST] * len(tariff) + others
nothing = [0] * len(most)  # as its plan alone, this keeps its fee within what it gains
call(f"{auction}/registration", {"least": nothing, "most": most, "acceptsMixes": True, "planAlone": nothing})

seen = 0
while (query := call(f"{auction}/query?after={seen}&wait=30"))["status"] in ("registering", "bidding"):
    if query["trialPrices"] and query["round"] > seen and not query["answered"]:
        package = [wanted(price, *prices) for price, prices in zip(query["trialPrices"], tariff)]
        call(f"{auction}/rounds/{query['round']}/answer", {"package": package + others})
    seen = query["round"]

award = call(f"{auction}/statement")["award"] or sys.exit(query["reason"] or "It did not take part.")
bill = call(f"{auction}/bill")
print(f"Awarded {sum(award['package']):.2f} kWh for {bill['total']:.2f} {bill['currency']} ({bill['status']})")
