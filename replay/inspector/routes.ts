import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { messageOf } from "../../src/errors.ts";
import { caseOf, formatCase } from "../case.ts";
import { explainDecision } from "../explain.ts";
import { decisionOf } from "../replan.ts";
import { type AssetName, assetTypes, loadAsset } from "./assets.ts";
import { type CheckOptions, runChecks } from "./checks.ts";
import type { Feed } from "./feed.ts";
import { feedHeader } from "./feed-messages.ts";
import { MomentIndex } from "./moment-index.ts";

const safetyHeaders = {
  "content-security-policy": [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join("; "),
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
  "cache-control": "no-store",
};

/** Any other name may be a stranger's that was pointed at this machine. The port is free, for tunnels. */
const ownHost = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

export function createHandler(feed: Feed, options: CheckOptions): RequestListener {
  const moments = new MomentIndex(feed);
  let isChecking = false;

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!ownHost.test(request.headers.host ?? "")) return refuse(response, 403, "Open this page at 127.0.0.1.");
    if (request.method !== "GET") return refuse(response, 405, "The inspector only reads.");
    const [path, search] = (request.url ?? "").split("?");
    const query = new URLSearchParams(search);
    const name = path === "/" ? "index.html" : path.slice(1);
    if (Object.hasOwn(assetTypes, name)) {
      return send(response, 200, assetTypes[name as AssetName], await loadAsset(name as AssetName));
    }
    if (!["mission", "explanation", "case"].includes(name)) return refuse(response, 404, "There is no such page.");
    if (/^(cross|same)-site$/.test(String(request.headers["sec-fetch-site"]))) {
      return refuse(response, 403, "Only the inspector's own page may read the mission.");
    }
    if (name !== "mission") {
      const moment = await moments.at(Number(query.get("horizon")));
      if (!moment) return refuse(response, 404, "The log holds no plan for that horizon.");
      const { state, plan } = moment;
      if (name === "case") return send(response, 200, "application/json", formatCase(caseOf(state, plan)));
      const explanation = explainDecision(decisionOf(state, plan), options.planner);
      return send(response, 200, "application/json", JSON.stringify(explanation));
    }
    // A mission that nobody looks at pays for no checks.
    if (!isChecking) void runChecks(feed, options);
    isChecking = true;
    const from = query.get("feed") === feed.id && /^\d+$/.test(query.get("from") ?? "") ? Number(query.get("from")) : 0;
    response.writeHead(200, { ...safetyHeaders, "content-type": "application/x-ndjson", [feedHeader]: feed.id });
    response.flushHeaders();
    await pipeline(feed.lines(from), response);
  }

  return (request, response) => {
    answer(request, response).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else refuse(response, 500, messageOf(error));
    });
  };
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  send(response, status, "text/plain; charset=utf-8", `${reason}\n`);
}

function send(response: ServerResponse, status: number, type: string, body: string): void {
  response.writeHead(status, { ...safetyHeaders, "content-type": type }).end(body);
}
