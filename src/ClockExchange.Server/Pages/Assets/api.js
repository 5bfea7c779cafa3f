import { t } from "./language.js";

// The token travels in a header, so no other site can make the browser send it. It outlives the tab only on request.
export const session = {
  get token() { return sessionStorage.getItem("token") ?? localStorage.getItem("token"); },
  begin(token, { remember } = {}) {
    sessionStorage.setItem("token", token);
    if (remember) localStorage.setItem("token", token);
  },
  end() {
    if (localStorage.getItem("token") === session.token) localStorage.removeItem("token");
    sessionStorage.removeItem("token");
  },
};

export class Refusal extends Error {
  constructor(code, detail) {
    super(detail);
    this.code = code;
  }
}

export const noAnswer = t("The exchange does not answer.", "Die Börse antwortet nicht.");

// A file goes as it is, and any other body as JSON.
export async function send(method, address, body, signal) {
  const isFile = body instanceof Blob;
  const headers = {
    ...session.token && { Authorization: `Bearer ${session.token}` },
    ...body && { "Content-Type": isFile ? "application/octet-stream" : "application/json" },
  };
  const response = await fetch(address, { method, headers, signal, body: isFile ? body : JSON.stringify(body) }).catch(() => {
    signal?.throwIfAborted();
    throw new Refusal("unavailable", noAnswer);
  });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  const status = t(`The exchange answered with status ${response.status}.`, `Die Börse meldet den Status ${response.status}.`);
  throw new Refusal(problem.code ?? (response.status === 413 ? "tooLarge" : "unavailable"), problem.detail ?? status);
}

export async function call(method, route, body, signal) {
  const response = await send(method, `api/v1/${route}`, body, signal);
  return response.status === 204 ? null : response.json();
}

// For catch: turns refusals with these codes into null.
export const unless = (...codes) => error => {
  if (!codes.includes(error.code)) throw error;
  return null;
};

export const query = values => new URLSearchParams(Object.entries(values).filter(([, value]) => value));

const sleep = milliseconds => new Promise(wake => setTimeout(wake, milliseconds));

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

export async function untilClosed(market, auction, signal) {
  while ((await read(`markets/${market}/auctions/open`, signal))?.id === auction) await sleep(3000);
}
