// The token lives in this tab only, and travels in a header: no other site can make the browser send it.
export const session = {
  get token() { return sessionStorage.getItem("token"); },
  begin: token => sessionStorage.setItem("token", token),
  end: () => sessionStorage.removeItem("token"),
};

export class Refusal extends Error {
  constructor(code, detail) {
    super(detail);
    this.code = code;
  }
}

export async function request(method, route, body, signal) {
  const headers = { Authorization: `Bearer ${session.token}`, ...(body && { "Content-Type": "application/json" }) };
  const response = await fetch(`api/v1/${route}`, { method, headers, signal, body: body && JSON.stringify(body) }).catch(() => {
    signal?.throwIfAborted();
    throw new Refusal("unavailable", "The exchange does not answer.");
  });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  throw new Refusal(problem.code ?? "unavailable", problem.detail ?? `The exchange answered with status ${response.status}.`);
}

export async function call(method, route, body, signal) {
  const response = await request(method, route, body, signal);
  return response.status === 204 ? null : response.json();
}

export const sleep = milliseconds => new Promise(wake => setTimeout(wake, milliseconds));

// Reads, and tries again for as long as the exchange is away.
export async function read(route, signal) {
  const notice = document.getElementById("connection");
  for (;;) {
    try {
      // A request that waits says nothing of the connection until it ends, so ask one that does not.
      if (!notice.hidden) await call("GET", "me", undefined, signal);
      notice.hidden = true;
      return await call("GET", route, undefined, signal);
    } catch (error) {
      notice.hidden = error.code !== "unavailable" && error.code !== "tooManyRequests";
      if (notice.hidden) throw error;
      await sleep(1000);
    }
  }
}

// Shows each new version of something, at most five a second, until the view is left.
export async function follow(route, signal, show) {
  for (let version = 0; ; await sleep(200)) {
    const latest = await read(`${route}?after=${version}&wait=30`, signal);
    if (latest.version !== version) await show(latest);
    version = latest.version;
  }
}

// Reports each auction that opens in a market, until the view is left.
export async function followOpenings(market, signal, opened) {
  for (let after = ""; ;) {
    const auction = await read(`markets/${market}/auctions/open?${after}wait=30`, signal);
    if (auction) {
      after = `after=${auction.id}&`;
      await opened(auction);
    }
  }
}
